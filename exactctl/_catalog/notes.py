"""What a user should know of each task beyond its signature: its conventions, and where it stops."""

NOTES = {
    "linearize": (
        "With neither `at` nor `near` the point is the origin. Of several solutions for the missing values,"
        " one with the fewest values other than zero is taken, and of those the nearest to the origin.",
        "Values under `at` are exact, so rounded ones give no equilibrium. Put those under `near`, as in"
        " `at: {u: 0.3}, near: {x: 1.5}`. This needs isolated equilibria and no parameters.",
        "Equations with a varying mass matrix are linearized before they are solved.",
    ),
    "equilibria": (
        "The equations may hold polynomials, roots, and sines or exponentials of a variable that stands"
        " nowhere else. The equilibria must be isolated; fix a free state under `at`.",
    ),
    "blocks": (
        "The diagram is drawn as the equations are written: `G*(a - b)` is a junction before a block, and"
        " `G*a - G*b` two blocks before a junction. `Y(s)` is read as `Y`. Formats without figures give the"
        " equations, and so does a diagram too tangled to be wired.",
        "Each block has one input and one output. G is in lowest terms, so a later part that takes it as its"
        " `system` does not see a cancelled pole; `feedback` tests internal stability.",
        "Mason's rule lists up to 30 loops, and 30 paths for each entry.",
        "With several inputs `check` judges ratios such as `y/d`, but not the equations between signals, in"
        " which a writer may have set an input to zero.",
    ),
    "transfer-function": (
        "With parameters the poles and zeros are those of the general case.",
        "A G in z with one output is also written as a difference equation.",
    ),
    "lyapunov-function": (
        "The origin must be an equilibrium, with the inputs at zero. The verdict holds for all values of the"
        " parameters that `assume` allows, so state their signs.",
    ),
    "realize": (
        "A transfer matrix gets one block for each input, or in the observable and Markov forms for each"
        " output. Follow it with `minimal` to remove what is hidden.",
    ),
    "discretize": (
        "The models of `tustin`, `backward` and `foh` have the coordinates of SciPy's `cont2discrete`.",
        "A single G is worked with no state, unless `ask`, a `rubric` or a later part needs the matrices."
        " With dead time, with `matched` and for an improper G there are none. Dead time of a fraction of a"
        " period needs a hold. `matched` adds no zeros; with a pole or a zero at 0 it matches the gain"
        " at low frequencies.",
        "With a singular A the route `inverse` says so, and integrates.",
        "With a hold and an irreducible quartic, G takes seconds. Leave out C if only A and B are wanted.",
    ),
    "trackable-states": (
        "One gain holds them only if the linearization is stabilizable. That is tested at the equilibrium"
        " nearest to the origin, if at most two of its states and inputs differ from zero.",
    ),
    "eigen": ("With parameters T and J are those of the general case, and special cases are worked.",),
    "power": (
        "A complex pair with parameters gives sines only where `assume` tells the signs of its parts.",
    ),
    "transition": (
        "A must be triangular in some order of the states, or have values that commute, and its integrals"
        " or sums must be elementary. The result holds between poles of A, and for k from tau on.",
    ),
    "response": (
        "The input is a sum of powers of time, exponentials and sines, and in discrete time of pulses such as"
        " `delta(k - 1)`. `heaviside(t - 2)` switches a term on. A word acts on every input.",
        "A G at rest is worked by partial fractions, output by output; x is then an answer but not printed.",
        "Dead time in G delays the input, and x is the state of the rest of G.",
        "What an impulse passes through D at t = 0 is mentioned, but is no part of y.",
        "Matrices that depend on time need no pole from time 0 on, elementary integrals or sums, and an A"
        " that `transition` can solve. Unit steps then need a constant A.",
    ),
    "laplace": (
        "f is a sum of powers of time times exponentials, sines, cosines and unit steps `heaviside(t - T)`;"
        " it may also hold impulses `delta(t - T)`, or in a sequence pulses `delta(k - n)`.",
        "An f in k is a sequence, unless it also holds t. For a constant sequence write `time: discrete`.",
    ),
    "inverse-laplace": (
        "F is a sum of ratios of polynomials, each with a delay `exp(-T*s)` or none. In z it must be proper.",
        "In z, a delay of three steps or more is taken out by the shift theorem; f is still one formula.",
        "The impulses of an improper F in s are named in the working, but are no part of f.",
        "With parameters the final value is given by cases, which overlook a zero that cancels a pole only at"
        " special values. A matrix has a final value only if every entry has one.",
    ),
    "steer": (
        "A discrete horizon must be a number. Continuous time needs eigenvalues in radicals.",
        "A(t) and B(t) need no pole or unit step from t = 0 on, elementary integrals, and an A that"
        " `transition` can solve.",
    ),
    "controllability": (
        "With A(t) or B(t), `matrix` is that of Silverman and Meadows, with the blocks B and then AM - dM/dt"
        " of each block M, and `rank` holds at all but isolated times. With B(k) it has a block for each"
        " step, from the last. Either way the only other answer is `controllable`.",
    ),
    "lyapunov": (
        "The integral needs an A that is known to be stable, with eigenvalues in radicals. Otherwise the"
        " solution says so, and solves for the entries.",
    ),
    "reconstruct": (
        "In discrete time y may also be an expression in k, and one column of u acts at every step."
        " N samples of y need N - 1 of u, or N with a feedthrough.",
    ),
    "stability": ("Four states with two parameters can take many seconds; give one of them a value.",),
    "routh": (
        "A zero pivot is replaced by a small epsilon. That can miscount when roots mirror each other in the"
        " origin, so there, and with parameters, the row is multiplied by 1 + (-s^2)^k instead.",
        "A range of one gain comes as intervals. Conditions on several are exact, but may be redundant.",
    ),
    "jury": ("Where the table is singular, the roots are counted by the bilinear map and Routh's table.",),
    "pid": (
        "The plant has one input and one output. A gain that the poles leave free is zero where it can be.",
        "A symbolic `ki` keeps its integrator even at the value 0.",
    ),
    "saturation": (
        "With one state, several inputs and parameters, `assume` must tell which saturates first.",
    ),
    "lmi": (
        "In discrete time the decay is faster than (1 - decay)^k.",
        "Limits need `x0` and numbers. A barrier method in floats proposes, and only the exact proof counts."
        " Limits at the very edge of what is feasible may fail as undecided.",
        "Impossible means that no linear feedback has such an invariant ellipsoid. Other controllers may do.",
    ),
    "place": ("Several inputs are driven through one channel, so the gains are exact but can be large.",),
    "observer": (
        "The current observer hides the modes that (A, CA) hides, so a singular A fixes a pole at 0.",
    ),
    "reduced-observer": ("With a feedthrough the estimate is Mw w + My (y - Du), and Gu is TB - Gy D.",),
    "separation": ("With a feedthrough the controller's state matrix is A - (B - LD)K - LC.",),
    "tracking": ("With spare inputs it gives one of many solutions.",),
    "zero-assignment": ("It needs as many inputs as outputs, and neither K nor L may leave a pole at DC.",),
    "anti-windup": (
        "The circle test is always stated. It is decided for one input and rational coefficients.",
        "Under `feedback: positive` the poles are those of F - M[K Ki].",
        "For conditional integration, see `freeze-integrator`.",
    ),
    "minimize": (
        "Elimination needs each constraint to give one variable as a polynomial in the others.",
        "The cost and the constraints are polynomials. Beyond a quadratic with linear constraints, the cost"
        " must be seen to grow far out, to fall along a line, or to be held by a bounded constraint.",
    ),
    "hjb": (
        "The Hamiltonian must be quadratic in the inputs. In discrete time this is Bellman's equation.",
        "Without `value`, V = x'Px is found from the terms of lowest order at the origin, and is then"
        " tested in the whole equation. That needs constant data, and in discrete time no horizon.",
    ),
    "cheap-control": ("The plant has one input and one output, and the cost is y^2 + rho u^2.",),
    "reference-loop": ("An observer does not change G. A later part can take the loop as its `system`.",),
    "freeze-integrator": (
        "The plant has one input, and xi starts at 0. In discrete time it runs up to 20 steps. In continuous"
        " time it follows a plant of one state from a saturated start to the first release.",
    ),
    "receding-horizon": ("There are no constraints. A discrete horizon, like a run, has up to 20 steps.",),
    "riccati": (
        "Where P has no short closed form, its entries are named numbers with certified decimals. That needs"
        " data without parameters.",
    ),
    "lqr": (
        "In continuous time R must be definite. With an indefinite Q, or a mode that the cost does not see,"
        " the result is the best among the inputs that stabilize.",
        "P(t) needs semidefinite weights, and a Hamiltonian whose eigenvalues are in square roots. A symbolic"
        " number of steps needs numeric data, with A and R invertible.",
        "An infinite horizon ignores `terminal`.",
    ),
    "kalman-filter": (
        "One column of u acts at every step. Long numbers in the table are rounded.",
        "In Qw and Rv, k is the step and counts from 0. Qw(k) acts between updates k and k + 1.",
    ),
    "kalman-gain": (
        "In continuous time Rv must be definite. In discrete time P0 plays no part.",
        "Data that depends on t needs P0. There is a closed form with no process noise, with noises that"
        " share one exponential factor, or with a Hamiltonian matrix that is triangular or whose values"
        " commute, provided that its integrals are elementary.",
    ),
    "lqg": (
        "`margins` and `feedback` take the controller with its sign changed, as `controller: -a.controller`."
        " From three states on this can take many seconds.",
        "A finite horizon has up to 20 steps, and gives no `controller`. In continuous time the gains"
        " depend on t, and the cost is mostly left as an integral, which is no answer.",
    ),
    "frequency-response": (
        "A negative gain counts as +180° unless the phase first rises; `bode` always counts it as -180°.",
        "The phase is continuous from frequency zero. The bandwidth is the lowest frequency of half the power"
        " at DC. A transfer matrix is taken entry by entry, and has no bandwidth.",
    ),
    "margins": (
        "The loop has one channel. The phase margin is the least angle to -1 over all crossovers, and in"
        " discrete time the delay margin counts samples.",
        "With parameters, each crossover must be the root of at most a quadratic in w^2, or in cos w.",
        "An unstable loop is `impossible`. Without parameters it still has readings: the nearest factor past"
        " which it is stable, a reduction first, and the negative angle by which a crossover has passed -1.",
        "With dead time only the gain may be a letter, which leaves the gain margins alone as answers.",
    ),
    "nyquist": (
        "The contour passes poles on the boundary on their unstable side, so P leaves them out. P counts"
        " cancelled poles. With several channels the plot is that of det(I + L) - 1.",
        "`crossings` is null for a plot that lies along the real axis. With dead time it holds the first.",
        "A gain in letters gives the cases, but with dead time neither N nor Z. Of other parameters, enough"
        " must be assumed to fix the shape of the plot.",
    ),
    "norm": ("G is taken in lowest terms, so a hidden mode does not count.",),
    "small-gain": ("Stability is judged from the transfer functions in lowest terms.",),
    "feedback": (
        "With several channels the errors are matrices, and the type is how often all of S vanishes at DC.",
        "A loop that is not well posed is not internally stable.",
    ),
    "step-info": (
        "G has one input and one output, and is taken in lowest terms. An unstable or improper G is"
        " impossible.",
        "A time without a closed form is a named root, proved to be the first, the greatest or the last. If"
        " the response just touches a level, or two peaks are equally high, the part may fail as undecided.",
        "In z the times count samples, and the settling time is the first from which all are within the"
        " band.",
        "Parameters may scale the gain or, in s, the time. Otherwise they leave only the final value, and"
        " for an underdamped pair without a zero its `zeta`, `natural_frequency`, `overshoot` and"
        " `peak_time`.",
    ),
    "pole-region": (
        "Give one limit at least. The formulas are those of two poles and no zero.",
        "A band of 0.01, 0.02 or 0.05 takes 4.6, 4 or 3 time constants, and any other ln(1/band).",
    ),
    "bode": (
        "For a G in z the answers are those of G in w = (2/h)(z - 1)/(z + 1), where the frequency ω has moved"
        " to (2/h) tan(ωh/2). `frequency-response` draws the true curves against ω.",
    ),
    "compensator": (
        "With fewer poles than the loop has, the others fall where they must. If they are free, they go"
        " five times as far left, or in z to 0; an unknown that is still free is 0 or 1. Of several"
        " solutions, `assume` picks.",
        "A lead is K(s + a)/(s + b) with K > 0, and is impossible unless it must add between 0 and 90"
        " degrees. Neither a lead nor a lag promises a stable loop, so see `stable`.",
        "For a G in z they are designed in w = (2/h)(z - 1)/(z + 1), at the frequency (2/h) tan(ωh/2) for the"
        " `crossover` ω, and are given in z. Without `h`, the crossover is per sample.",
        "A later `margins` or `feedback` takes the controller.",
    ),
    "bode-integral": ("Bode's theorem is cited, not proved. NumPy also integrates numerically.",),
}
