# What the keys of a part add to it.
lead-hint: Hint.
lead-note: Note.
lead-bonus: Bonus.
lead-rubric: Rubric.
figure-blank: Sketch your answer on these axes.
figure-left-out: "[This question has a figure, which this output cannot hold.]"
figure-not-drawn: "[The figure of this question could not be drawn from these data.]"
hidden-data: The question leaves out
exam-bonus: Bonus
check-by-hand: for the marker

# The data that a stock question has in its sentence.
stated-discrete: Time is discrete.
stated-positive: The feedback is $u = Kx$.
stated-default: >-
  {% if name == "x0" and task in ("response", "steer") %}The system starts from rest.
  {%- elif name == "Q" and task in ("lyapunov", "saturation") %}Take $Q = I$.
  {%- elif name == "horizon" and task == "gramian" %}The horizon is infinite.{% endif %}
stated-given: >-
  {% if name == "poles" %}The wanted {{ "poles are" if it.count > 1 else "pole is" }} {{ it }}.
  {%- elif name == "zeros" %}The added {{ "zeros are" if it.count > 1 else "zero is" }} {{ it }}.
  {%- elif name == "polynomial" and task in ("routh", "jury") %}The polynomial is {{ it }}.
  {%- elif name == "polynomial" %}The wanted characteristic polynomial is {{ it }}.
  {%- elif name == "horizon" and infinite %}The horizon is infinite.
  {%- elif name == "horizon" %}The horizon is {{ it }}{{ " steps" if discrete }}.
  {%- elif name == "u" %}The input is {{ "zero" if word == "zero" else "a unit " ~ word }}.
  {%- elif name == "at" %}{% if items %}At the equilibrium, {{ items | series }}.{% endif %}
  {%- elif name == "states" and items | length < 2 %}
  {%- elif items %}The {{ name ~ " are" if items | length > 1 else name[:-1] ~ " is" }} {{ items | series }}.
  {%- elif word %}The {{ name }} is {{ word }}.{% endif %}
stated-choice: >-
  {% if name == "form" %}Use the {{ {"modal": "modal", "markov": "Markov"}.get(word, word ~ " canonical") }} form.
  {%- elif name == "of" and task == "gramian" %}The Gramian is that of {{ word }}.
  {%- elif name == "of" and word != "both" %}Decompose by {{ word }} alone.
  {%- elif name == "kind" and task == "compensator" %}{% if word != "poles" %}The compensator is a {{ word }}.{% endif %}
  {%- elif name == "kind" and discrete %}The observer is a {{ word }} observer.
  {%- elif name == "terms" %}The controller is {{ word | upper }}.
  {%- elif name == "weights" and word == "output" %}$Q$ weighs the output.
  {%- elif name == "method" %}Use {{ {"zoh": "a zero-order hold", "euler": "Euler's forward difference",
  "backward": "the backward difference", "matched": "matched poles and zeros", "foh": "a triangle hold",
  "tustin": "Tustin's bilinear rule", "ackermann": "Ackermann's formula", "ccf": "the canonical form",
  "matching": "the matching of coefficients", "cayley-hamilton": "the Cayley–Hamilton theorem",
  "laplace": "the $z$-transform" if task == "power" or (task == "response" and discrete) else "the Laplace transform",
  "state": "the state equation", "jordan": "the Jordan form",
  "mason": "Mason's rule", "series": "the powers of $A$"}.get(word, word) }}.{% endif %}

# A question for some of the answers. The name of one that is true or false starts with "whether".
asked-for: >-
  {% if values %}Find {{ values | series }}{{ ", and decide" if truths }}{% else %}Decide{% endif %}
  {%- if truths %} {{ truths | series }}{% endif %}
  {%- if subject %}{{ "," if truths or values | length > 1 }} for {{ subject }}{% else %}.{% endif %}
asked-answer: >-
  {% set fact = name.removeprefix("whether ") %}
  {%- if truth == "yes" %}Yes, {{ fact }}.
  {%- elif truth == "no" %}It is not true that {{ fact }}.
  {%- elif truth %}{{ fact[0] | upper }}{{ fact[1:] }} just when {{ value }}.
  {%- else %}{{ name[0] | upper }}{{ name[1:] }}: {{ "none" if is_empty else value }}.{% endif %}
answer-follows: For {{ answer }},
answer-name: >-
  {% set law = "$u = " ~ ("-" if negative else "") ~ "Kx$" %}
  {%- set new = {"discretize": "the discrete", "linearize": "the linearized", "realize": "the matrix"}.get(task, "the new") %}
  {%- set own = {
  "charpoly polynomial": "the characteristic polynomial",
  "feedback polynomial": "the closed-loop characteristic polynomial",
  "observer polynomial": "the characteristic polynomial of the error",
  "laplace F": "the $z$-transform" if discrete or "h" in given else "the Laplace transform",
  "inverse-laplace f": "the inverse transform $f(" ~ t ~ ")$", "response samples": "the first $N$ samples",
  "expm Phi": "$e^(At)$", "power Phi": "$A^k$",
  "controllability matrix": "the controllability matrix", "observability matrix": "the observability matrix",
  "controllability rank": "the rank of the controllability matrix",
  "observability rank": "the rank of the observability matrix",
  "controllability basis": "a basis of the reachable subspace",
  "observability basis": "a basis of the unobservable subspace",
  "gramian W": "the Gramian", "gramian positive_definite": "whether the Gramian is positive definite",
  "lyapunov P": "the solution $P$ of " ~ ("$A'PA - P = -Q$" if discrete else "$A'P + PA = -Q$"),
  "saturation P": "the Lyapunov matrix $P$ of the closed loop",
  "kalman-gain P": "the error covariance $P$", "kalman-gain L": "the gain $L$ of the Kalman filter",
  "kalman-filter P": "the covariance after the last update", "kalman-filter L": "the gain of the last update",
  "lqr K": "the optimal feedback " ~ law, "lqg K": "the optimal feedback " ~ law,
  "lqg L": "the gain $L$ of the Kalman filter", "lqg cost": "the average cost",
  "integral-action K": "the state gain $K$ of a feedback with integral action",
  "eigen T": "a basis $T$ of eigenvectors and their chains",
  "reduced-observer T": "the matrix $T$ of the reduced-order observer",
  "reduced-observer F": "the state matrix $F$ of the reduced-order observer",
  "lyapunov-function Vdot": "the change of $V$ in one step" if discrete else "the derivative of $V$ along the motion",
  "lyapunov-function verdict": "the strongest kind of stability that $V$ proves of the origin",
  "equilibria kinds": "the kind of each equilibrium", "discretize poles": "the points in the $z$-plane to which the poles go",
  "anti-windup M": "the anti-windup gain $M$",
  "root-locus centroid": "the centroid of the asymptotes", "root-locus asymptotes": "the angles of the asymptotes",
  "root-locus breakaway": "the breakaway and break-in points", "root-locus crossings": "the frequencies of the crossings",
  "root-locus crossing_gains": "the gains at the crossings", "root-locus departure_angles": "the angles of departure",
  "root-locus arrival_angles": "the angles of arrival", "root-locus stable": "the range of $K$ for a stable loop",
  "root-locus gain": "the gain at $p_0$", "bode gain": "the gain of the time-constant form",
  "bode integrators": "the number of integrators", "bode corners": "the corner frequencies",
  "bode slopes": "the slopes of the straight-line magnitude",
  "discretize G": "the discrete transfer function", "blocks G": "the transfer function",
  "subspaces rref": "the reduced row echelon form", "subspaces range": "a basis of the range",
  "subspaces kernel": "a basis of the kernel", "subspaces left_kernel": "a basis of the left kernel",
  "least-squares x": "the least-squares solution of $Mx = b$", "least-squares residual": "the norm of the residual",
  "least-squares pinv": "the pseudoinverse", "svd U": "the left singular vectors $U$",
  "svd V": "the right singular vectors $V$", "svd condition": "the condition number",
  "balance hankel_values": "the Hankel singular values", "balance T": "the balancing transformation $T$",
  "balance bound": "the bound on the error of the truncation", "rga rga": "the relative gain array",
  "directions input_directions": "the input directions of the zeros",
  "directions output_directions": "the output directions of the zeros",
  "directions pole_input_directions": "the input directions of the poles",
  "directions pole_output_directions": "the output directions of the poles",
  "observer-noise G": "the transfer function from the noise to the observer's error",
  "steer u": "the input of least energy that reaches $x_f$",
  "separation stable": "whether the closed loop is stable", "pid stable": "whether the closed loop is stable",
  "stability stable": "whether the system is asymptotically stable",
  "compensator stable": "whether the closed loop is stable", "pole-region poles": "the poles where the edges meet",
  "pole-region zeta": "the least damping ratio", "pole-region sigma": "the least rate of decay",
  "pole-region damped_frequency": "the least damped frequency", "pole-region radius": "the largest size of a pole in $z$",
  "pole-region natural_frequency": "the least natural frequency", "pole-region z_poles": "the poles in $z$",
  "step-info zeta": "the damping ratio",
  "lmi Q": "the matrix $Q$ of the inequality", "pid controller": "the sampled controller",
  "nyquist P": "the number $P$ of unstable open-loop poles", "nyquist N": "the number $N$ of clockwise turns round $-1$",
  "nyquist Z": "the number $Z$ of unstable closed-loop poles", "nyquist stable": "whether the closed loop is stable",
  "nyquist crossings": "the crossings of the real axis", "margins gain_margin_db": "the gain margin in decibels",
  "margins phase_crossover": "the phase crossover frequency", "frequency-response value": "the complex value of the frequency response",
  "frequency-response magnitude_db": "the magnitude in decibels", "frequency-response phase_degrees": "the phase in degrees",
  "small-gain margin": "the size of uncertainty that the small-gain theorem allows",
  "small-gain gain": "the peak gain of the loop with the uncertainty"} %}
  {%- set usual = {
  "A": new ~ " $A$", "B": new ~ " $B$", "C": new ~ " $C$", "D": new ~ " $D$",
  "polynomial": "the characteristic polynomial of the closed loop", "minimal_polynomial": "the minimal polynomial",
  "Phi": "the transition matrix", "alpha": "the coefficients of $e^(At)$ in the powers of $A$",
  "controllable": "whether the system is controllable", "observable": "whether the system is observable",
  "stabilizable": "whether the system is stabilizable", "detectable": "whether the system is detectable",
  "null_controllable": "whether every state can be driven to zero",
  "T": "the change of coordinates $T$", "K": "the gain of the feedback " ~ law, "L": "the observer gain $L$",
  "closed_loop": "the state matrix of the closed loop", "error_dynamics": "the state matrix of the observer's error",
  "positive_definite": "whether $P$ is positive definite", "sizes": "the sizes of the Kalman blocks",
  "P": "the solution $P$ of the Riccati equation", "roots": "the real solutions of the Riccati equation",
  "x_eq": "the state at the equilibrium", "u_eq": "the input at the equilibrium",
  "verdicts": "the stability of each equilibrium", "verdict": "the kind of internal stability",
  "G": "the transfer function", "dc_gain": "the DC gain", "degree": "the McMillan degree",
  "is_minimal": "whether the model is minimal", "indices": "the numbers of the states that can be held at any value",
  "diagonalizable": "whether $A$ is diagonalizable", "J": "the Jordan form $J$",
  "x": "the state", "y": "the output", "x0": "the initial state $x_0$", "energy": "the least energy that reaches $x_f$",
  "stable": "whether every root is stable", "bibo_stable": "whether the system is BIBO stable",
  "unstable_roots": "the number of unstable roots", "boundary_roots": "the number of roots on the boundary of stability",
  "kp": "the proportional gain", "ki": "the integral gain", "kd": "the derivative gain", "Ki": "the integral gain $K_i$",
  "controller": "the controller's transfer function",
  "level": "the largest level of $x'Px$ up to which no motion saturates", "radius": "the radius of attraction",
  "Y": "$Y = KQ$", "Z": "the multiplier $Z$", "W": "the multiplier $W$", "Lambda": "the multipliers of the limits",
  "F": "the controller's state matrix $F$", "Gy": "the reduced-order observer's gain on $y$",
  "Gu": "the reduced-order observer's gain on $u$", "Mw": "the weight $M_w$ of the observer's state in the estimate",
  "My": "the weight $M_y$ of the output in the estimate",
  "Nx": "the steady state for a unit reference", "Nu": "the steady input for a unit reference",
  "N": "the reference gain $N$ for unit DC gain", "M": "the gain $M$ from the reference into the observer",
  "minimizer": "the minimizer of the cost", "minimum": "the least cost", "cost": "the least cost",
  "ray": "a line along which the cost has no lower bound", "u": "the minimizing input",
  "residual": "the residual of the Bellman equation" if discrete else "the residual of the Hamilton–Jacobi–Bellman equation",
  "solves": "whether $V$ solves the " ~ ("Bellman" if discrete else "Hamilton–Jacobi–Bellman") ~ " equation",
  "L_prediction": "the gain of the prediction", "estimates": "the estimates of the Kalman filter",
  "Pc": "the regulator's cost matrix", "Pe": "the filter's error covariance",
  "loop": "the loop transfer function", "complementary": "the complementary sensitivity",
  "internally_stable": "whether the loop is internally stable",
  "step_error": "the steady error for a unit step", "ramp_error": "the steady error for a unit ramp",
  "integral": "the integral of $ln(|S|)$ over all frequencies",
  "magnitude": "the magnitude of the frequency response", "phase": "the phase of the frequency response",
  "crossover": "the gain crossover frequency", "hinf": "the H-infinity norm", "h2": "the $H_2$ norm",
  "peak_frequency": "the frequency of the peak gain", "guaranteed": "whether the small-gain theorem proves stability"} %}
  {{ own.get(task ~ " " ~ name) or (name not in ("controller", "polynomial") and task == "compensator" and "the value of $" ~ name ~ "$")
  or usual.get(name) or "the " ~ name | replace("_", " ") }}
