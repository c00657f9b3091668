# Eigenvectors, transition matrices, responses, steering and reconstruction.
ask-eigen: >-
  Find the eigenvalues, a basis $T$ of eigenvectors and their chains, and the Jordan form $J = T^-1 A T$, and say whether
  $A$ is diagonalizable, for {{ "the matrix of part (" ~ system ~ ")," if system }}
eigen-basis: >-
  {% if states == 1 %}This is the one column of{% elif paired and states == 2 %}This vector and its conjugate are the columns of
  {% else %}These vectors{{ (" and the conjugate of the complex one" if states == 3 else " and the conjugates of the complex ones") if paired }} are the columns of{% endif %}
eigen-form: >-
  Then $AT = TJ$, where the eigenvalues stand on the diagonal of $J$ in the order of the
  columns{{ ", with a one above it for each link of a chain" if chained }}:
eigen-diagonalizable: >-
  {% if chained %}There are too few independent eigenvectors for a basis, so $A$ is not diagonalizable.{% else %}The
  eigenvectors form a basis, so $A$ is diagonalizable.{% endif %}
valid-eigen: >-
  Any invertible $T$ with $AT = TJ$ is right: its chains may be scaled, and the blocks of $J$ may come in any order.

ask-power: >-
  Find $A^k$ for all $k >= 0$ {{ "" if "structure" in options else {"cayley-hamilton": "by the Cayley–Hamilton theorem", "laplace": "by the $z$-transform",
  "jordan": "through the Jordan form", "series": "from the pattern of the powers"}[options.method] }} for
  {{ "the matrix of part (" ~ system ~ ")," if system }}
figure-steps: The nonzero entries of {{ function }}, step by step.

ask-transition: >-
  Find the transition matrix $Phi$ from time $tau$ to time ${{ "k >= tau" if discrete else "t" }}$ of {{ the_system }}
transition-constant: The matrix is constant, so $Phi = {{ "A^(k - tau)" if discrete else "e^(A(t - tau))" }}$.
transition-shifted: Putting ${{ t }} - tau$ for ${{ t }}$ gives
transition-split: >-
  Write {{ claims[0] }} with {{ "constant matrices, which commute with each other" if claims | length > 1 else "a constant matrix" }}:
transition-commutes: >-
  So $A$ commutes with its integral from $tau$ to $t$, and $Phi$ is the exponential of that integral. Integrating,
transition-factors: '{{ "Each constant matrix gives one factor of the exponential," if several else "The exponential is" }}'
transition-product: The constant matrices commute, so each gives one factor of the exponential.
transition-exponential: For {{ factor }}, first find {{ flow }}.
transition-put: >-
  Now put {{ weight }} for $t${{ ":" if several else "." }}
transition-diagonal-factor: >-
  The matrix {{ matrix }} is diagonal, so its exponential is taken entry by entry:
transition-diagonal: >-
  The equations are triangular, so they can be solved one at a time. On the diagonal each entry of $Phi$ is
  {% if discrete %}the product of the entry of the matrix over the steps from $tau$ to $k - 1${% else %}the exponential of the
  integral of the entry of $A${% endif %}:
transition-uncoupled: >-
  {% if states > 1 %}The matrix is diagonal, so each state moves alone and $Phi$ is diagonal too. Each entry is{% else %}With one state, the
  only entry of $Phi$ is{% endif %} {% if discrete %}the product of the entry of the matrix over the steps from $tau$ to $k - 1${% else %}the
  exponential of the integral of the entry of $A${% endif %}:
transition-one-product: >-
  With one state, $Phi$ is the product of the values of $A$ at the steps from $tau$ to $k - 1$. These are {{ factors[0] }}, {{ factors[1] }},
  and so on up to {{ factors[2] }}. {{ "The product telescopes: the inner factors cancel, which leaves" if cancels else "Multiplying them gives" }}
transition-telescoped: >-
  For {{ entry }} the factors are {{ factors[0] }}, {{ factors[1] }}, and so on up to {{ factors[2] }}{{ ", and the inner ones cancel" if cancels }}.
transition-coupled: >-
  Each other entry starts from zero and obeys a scalar equation that is driven by entries already found.
  {% if discrete %}Dividing by the diagonal entry of its row leaves a sum (or, where the matrix has a zero on the
  diagonal, a delay of one step).{% else %}Dividing by the diagonal entry of its row, an integrating factor, leaves an integral.{% endif %}
transition-entry: >-
  Here {{ scalar }}{% if divided %}, and the driving term over {{ own }}{{ " at step $k + 1$" if discrete }} is {{ divided }}{% endif %}. So
transition-entries: Therefore
transition-basis: >-
  The values of $A$ at different steps commute, so one constant basis makes them all triangular:
transition-check: >-
  {% if poles %}The formula holds as long as no pole of $A$ lies between $tau$ and ${{ t }}$. It{% else %}This{% endif %} is
  {{ "$I$" if states > 1 else "$1$" }} at ${{ t }} = tau$, and {% if discrete %}putting $k + 1$ for $k$ multiplies it by $A$ at step
  $k${% else %}its derivative by $t$ is $A Phi${% endif %}{{ ":" if displayed is defined else "." }}
rubric-transition-split: Why the matrix commutes with its integral

ask-response: >-
  Find the {% if stateless %}output{% else %}state{{ " and the output" if "C" in given }}{% endif %}{{ " from rest" if "x0" in implied }}{% if "u" in given
  and "u" not in implied %}, with {{ the_input or u }} as the input,{% endif %}{{ " and list the first $N$ samples," if "samples" in given }}
  for {{ the_system }}
response-formula: >-
  {% if driven and started %}The state is the sum of a free part, due to $x_0$, and a forced part, due to the input. Both
  need{% elif driven %}The system starts from rest, so the state has only a forced part. It needs{% elif started %}With no
  input the state has only a free part. It needs{% else %}There is no input, and the system starts from rest.{% endif %}
  {% if driven or started %}${{ "A^k" if discrete else "e^(At)" }}$.{% endif %}
delay-split: >-
  The factor $z^(-{{ steps }})$ of the transfer function only delays the output by {{ steps }} steps. So first find the response of the rest,
delay-input: The input has the $z$-transform
delay-output: so from rest the output without the delay has
delay-shift: With the delay, {{ shifted }} for $k >= {{ steps }}$, and {{ idle }} before that.
response-transform: The input has the {{ "$z$-transform" if discrete else "Laplace transform" }}
response-product: >-
  From rest, the transform of the output is its product with the transfer function,
response-rows: From rest $Y = G U$, so each output is a row of $G$ times the inputs.
response-row: >-
  {{ "The output" if alone else "Output %d" % number }} has the transform
response-transformed-back: So for ${{ t }} {{ ">" if struck else ">=" }} 0$,
response-initial-value: >-
  At ${{ t }} = 0$ this formula for $y$ gives {{ start.value }}. So does the initial value theorem, which takes the limit of
  ${{ "Y(z)" if discrete else "s Y(s)" }}$ for large ${{ s }}$.
response-final: >-
  Every pole of the system lies {{ "inside the unit circle" if discrete else "in the open left half-plane" }}, so the transient dies out. The
  final value is the DC gain times the constant input,
response-limit: >-
  Every eigenvalue lies {{ "inside the unit circle" if discrete else "in the open left half-plane" }}, so the transient dies out, and only the
  constant term is left. The final value is
pulses-copies: >-
  Each pulse of the input starts a copy of the pulse response {{ pulse }}, which is zero for $k < 0$. So $y(k) = {{ copies }}$,
  and {{ pulse }} is the inverse transform of $G(z)$.
pulses-stepwise: >-
  The input is zero from step {{ end }} on. Until then, take $x(k + 1) = A x(k) + B u(k)$ step by step from $x_0$,
pulses-free: After that the state moves freely, which needs $A^k$.
pulses-first: >-
  {% if letter == "x" %}The first states, side by side, are{% else %}The first outputs are{% endif %}
pulses-rest: and after these, for $k >= 0$,
response-rest: So it stays there,
response-free: The free part is
response-impulse: >-
  A unit impulse{{ " on every input" if inputs > 1 }} moves the state at once by
  {{ "the sum of the columns of" if inputs > 1 }} $B$, and then it moves freely. So for $t > 0$ the forced part is
response-forced: >-
  {% if worked %}{{ "Between the limits," if limits else "Term by term," }}{% else %}
  {% if worded %}The input is $u = {{ signal }}$.{% endif %}
  {% if resonant %}The input shares a mode with the system (resonance), so a term of the
  {{ "sum" if discrete else "integrand" }} has no exponential in {{ dummy }}, and gains a factor ${{ t }}$.{% endif %}
  The forced part is the convolution {{ "sum" if discrete else "integral" }}{% endif %}
response-convolution: >-
  {% if worded %}The input is $u = {{ signal }}$.{% endif %}
  The forced part is the convolution {{ whole }}. First,
response-integrand: >-
  {% if resonant %}The input shares a mode with the system (resonance), so a term of the
  {{ "sum" if discrete else "integrand" }} will have no exponential in {{ dummy }}, and gain a factor ${{ t }}$.{% endif %}
  Put {{ age }} for ${{ t }}$, and multiply by the input,
accumulate-antiderivative: '{{ "Entry by entry, an" if several else "An" }} antiderivative in {{ dummy }} is'
accumulate-limits: Between the limits,
accumulate-series: From the standard sums,
accumulate-telescoping: The sum telescopes, since {{ claims[0] }} for
response-pulse: >-
  Of the convolution sum, a pulse in the input leaves one term: from the next step on, the state moves freely as
response-delayed: >-
  Delay this to the step after the pulse, and cancel its earlier values by pulses $delta$.
  {{ "With the convolution sum of the rest of the input, the" if mixed else "The" }} forced part is
response-sum: Adding the two parts,
response-output: >-
  {% if passes %}The impulse also passes through $D$, but only at $t = 0$. After that the{% else %}The{% endif %} output is
response-check: >-
  At ${{ t }} = 0$ the state is {{ start.value }}, which is $x_0${{ " plus the jump" if struck }}, and
  {% if displayed is defined %}it obeys the state equation:{% else %}{{ "putting $k + 1$ for $k$ gives" if discrete else "its derivative is" }}
  $A x {{ "+ B u" if driven and not struck }}${{ " for $t > 0$" if struck }}.{% endif %}
figure-response: The {{ "output" if x is not defined else "output and the state" if "C" in given else "state" }} over time.
check-slip-no-convolution: In a convolution one factor runs backward in time; here both run forward.
exam-slip-no-convolution: both factors of the convolution run forward

ask-steer: >-
  Find the input of least energy that takes the state from {{ "rest" if "x0" in implied else "$x_0$" }} to $x_f$
  {% if discrete %}at step {{ horizon }}{% else %}at time {{ horizon }}{% endif %}, and that energy, for {{ the_system }}
steer-plan: First test controllability, which decides whether every target can be reached.
steer-few-steps: In so few steps the input can move the state only along the columns of
steer-from-rest: The state starts from rest, so the input has to supply all of $x_f$.
steer-gap: The input has to supply the gap between the target and the end of the free motion,
steer-normal: >-
  Whatever the input adds to the state is a combination of the columns of $W_c$. All of them are orthogonal to
steer-component: "But what it would have to add is not:"
steer-impossible: The target is out of reach, so no input takes the state there.
steer-invertible: As $W_c$ has full rank, the Gramian is invertible.
steer-multiplier: The input is built from the solution of $W {{ it }} = {{ gap }}$,
steer-backward: With the time that is left in place of $t$,
steer-singular: >-
  The Gramian is singular, but the target is within reach: {{ claims[0] }} has solutions, and all give the same input.
  One is
steer-input: >-
  The input of least energy is {% if discrete %}$B'(A')^(N-1-k) {{ eta }}$ at step $k$ of $N$. With a column for each step,
  from $k = 0$,{% endif %}
steer-energy: Its energy, the {{ "sum" if discrete else "integral" }} of $u'u$, is
steer-check: >-
  {% if displayed is defined %}The state ends at $x_f$, since {{ "to the free motion" if started }} this input adds
  {% else %}This input adds {{ claims[0] }} to the {{ "free motion" if started else "state" }}, which therefore ends at $x_f$.{% endif %}
steer-check-steps: With these inputs $x(k + 1) = A x(k) + B u(k)$ gives
steer-arrived: The last of these is $x_f$.
figure-input: The input of least energy.
rubric-steer-impossible: The conclusion that the target is out of reach
check-slip-steer-forward: The input runs backward; its formula takes the time that is left, not the time that has passed.
exam-slip-steer-forward: the input reversed in time
check-slip-steer-no-drift: The initial state moves freely during the horizon, and that motion was left out.
exam-slip-steer-no-drift: the free motion left out

ask-reconstruct: >-
  Find the initial state $x_0$ from the output{% if "horizon" in given %}, by the Gramian over
  {% if discrete %}{{ horizon }} steps{% else %}the time from $0$ to {{ horizon }}{% endif %}{{ "," if "u" not in given or "u" in implied }}{% endif %}{% if "u" in given and "u" not in implied %}, with
  {{ the_input or u }} as the input,{% endif %} for {{ the_system }}
reconstruct-plan: >-
  The output fixes $x_0$ only if the system is observable, so test that first.
reconstruct-unique: >-
  {% if discrete %}The columns are independent{% else %}The system is observable{% endif %}{{ " for general values of the parameters" if general }},
  so at most one initial state fits the output.
  {% if driven and not discrete %}The input's share of $y$ must be taken off first, which needs $e^(At)$.{% endif %}
reconstruct-samples: >-
  {% if not listed %}The signals obey linear recurrences, so their first {{ count }} samples decide the rest.{% endif %}
  {{ "The free part of sample" if driven else "Sample" }} $k$ of the output is $CA^k x_0$. Stacked, the matrices $CA^k$ make
reconstruct-stacked: "The samples, one above the other, are"
reconstruct-markov: "The input adds $HU$ to them, where $H$ holds the Markov parameters and $U$ the samples of the input:"
reconstruct-forced: It adds to the output
reconstruct-free: "What remains is due to the initial state alone,"
reconstruct-rates: >-
  The free output is $C e^(At) x_0$, so its derivative of order $i$ at $t = 0$ is $CA^i x_0$.
  {% if states > 1 %}Differentiating {{ free }},{% endif %}
reconstruct-at-zero: At $t = 0$,
reconstruct-check: >-
  By the Cayley–Hamilton theorem every free output solves the differential equation that has the characteristic polynomial of $A$.
reconstruct-highest: One more derivative is
reconstruct-obeys: >-
  Indeed {{ written if written is defined else claims[0] }}. The output from $x_0$ solves the same equation with the same initial values, so it is $y$.
reconstruct-solve: >-
  So ${{ seen }} x_0 = {{ free }}$.
  {% if rows %}There are more equations than unknowns. {{ "Rows" if rows | length > 1 else "Row" }} {{ rows | map("string") | list | series }}
  {{ "are independent and fix" if rows | length > 1 else "fixes" }} the only candidate, and the rest must then be tested. Keep
  {% elif not square %}There are more equations than unknowns, and the columns are independent, so the only candidate comes from the
  normal equations:{% endif %}
reconstruct-identity: As ${{ seen }} = I$, these values are the state itself,
reconstruct-unaffected: >-
  The input does not reach the output in so few steps, as {{ gains | series }}. So the samples are due to the initial state alone.
reconstruct-fit: This state gives the free output
reconstruct-fits: That is {{ free }} exactly, so the state fits.
reconstruct-misfit: The data differ from it by
reconstruct-none: The only candidate does not fit, so no initial state gives this output.
reconstruct-hidden: That is less than {{ states }}. Indeed {{ claims[0] }} for
reconstruct-not-unique: >-
  Adding any multiple of {{ v }} to the initial state leaves {{ "these samples" if discrete else "the output" }} unchanged,
  so $x_0$ cannot be determined.
rubric-reconstruct-none: The conclusion that no state fits
rubric-reconstruct-not-unique: The conclusion that the state is not unique
the-input: >-
  {{ {"zero": "zero", "step": "a unit step", "impulse": "a unit impulse", "ramp": "a unit ramp"}[word] }}

# The matrix power.
power-expm-check: >-
  This is $I$ at $k = 0$, and putting $k + 1$ for $k$ multiplies it by $A$.
  {% if spot is defined and not function.rounded and not number.rounded %}At $k = 2$, for instance, entry {{ spot }} is {{ tried }}, and
  multiplying $A$ by itself gives the same, {{ wanted }}.{% endif %}
power-interpolation: >-
  By the Cayley–Hamilton theorem{% if once("cayley-hamilton") %} every power of $A$ is a combination of the lower ones,
  so{% endif %} $A^k = {{ series }}$, and each eigenvalue obeys $lambda^k = {{ at_root }}$. {% if repeated %}At a
  repeated eigenvalue the derivatives of this equation with respect to $lambda$ hold too{% if slope is defined %}{{ ", starting with" if twice else ", here" }}
  $k lambda^(k - 1) = {{ slope }}${% endif %}.{% endif %} {% if singular %}At
  $lambda = 0$ the power is the pulse $delta(k)$, which is $1$ at $k = 0$ and $0$ elsewhere.{% endif %}
  {% if not named %}{% if paired and once("complex-power") %}A complex eigenvalue $r e^(j theta)$ has the power $r^k
  e^(j k theta)$ and gives two equations, its real and imaginary parts.{% endif %} So{% endif %}
power-polar: >-
  In polar form ${{ root }} = r e^(j theta)$, with $r = {{ formula }} = {{ modulus }}$ and
  {% if tangent %}$tan(theta) = {{ tangent }}${% else %}$cos(theta) = {{ cosine }}${% endif %}, so $theta = {{ angle }}$.
power-laplace: The $z$-transform of $A^k$ is $z$ times the inverse of
power-inverse-laplace: >-
  Now multiply by $z$. The inverse transform of {% if repeated %}$z(z - lambda)^(-m-1)$ is $lambda^(k-m)$ times the binomial
  coefficient of $k$ over $m${% else %}$z(z - lambda)^-1$ is $lambda^k${% endif %}.
  {% if singular %}For $lambda = 0$ this is a unit pulse $delta$ at $k = {{ "m" if repeated else "0" }}$.{% endif %}
  {{ "Two conjugate terms add up to twice their real part." if paired }} Therefore
power-inverse-entries: >-
  Now multiply by $z$ and invert term by term.
  {% if real %}The fraction $z/(z - lambda)$ gives $lambda^k$.{% endif %}
  {% if repeated %}At a repeated pole $z/(z - lambda)^2$ gives $k lambda^(k-1)$, $z/(z - lambda)^3$ gives $(k(k - 1)/2) lambda^(k-2)$, and so on.{% endif %}
  {% if singular %}At $lambda = 0$, $z^(-m)$ gives the unit pulse $delta(k - m)$.{% endif %}
  {% if paired %}For a pair $sigma ± j omega = r e^(± j theta)$, over $(z - sigma)^2 + omega^2$ the numerator $z(z - sigma)$ gives
  $r^k cos(k theta)$, and $omega z$ gives $r^k sin(k theta)$.{% endif %} Therefore
power-jordan-exponential: >-
  The power is taken block by block: an eigenvalue $lambda$ gives $lambda^k${% if paired %}, and a pair
  $r e^(± j theta)$ gives $r^k$ times a rotation by $k theta${% endif %}{% if chained %}; along a chain
  $k lambda^(k-1)$ and the further binomial terms appear above the diagonal{% endif %}.
  {% if singular %}A zero eigenvalue gives the pulse $delta(k)$, which is $1$ at $k = 0$ and $0$ elsewhere.{% endif %} So
power-jordan-one-block: As $J$ is this one block, that is $J^k$.
power-series: Look for a pattern in the powers of $A$.
power-series-shift: >-
  A multiple of $I$ commutes with every matrix, so the binomial theorem applies to $A^k = ({{ shift }} I + N)^k$ with
power-series-ends: >-
  Since {{ claims[0] }}, {% if singular %}only the lower powers are left, each marked by a unit pulse
  $delta${% else %}the binomial sum ends there{% endif %}, and
power-series-summed: >-
  {% if repeated %}On each projection $P$ split $A$ into $lambda I$ and $A - lambda I$. The binomial sum of their $k$th power
  has only a few terms that are not zero.{% else %}So $A^k P = lambda^k P$ for each projection $P$.{% endif %}
  {% if singular %}For $lambda = 0$ the power is the pulse $delta(k)$, which is $1$ at $k = 0$ and $0$ elsewhere.{% endif %}
  {{ "Two conjugate terms add up to twice their real part." if paired }} Therefore
rubric-power-interpolation: An equation for each eigenvalue
rubric-power-series-ends: Why the sum ends
check-slip-input-left-out: This is the inverse transform of $G$ alone, without the transform of the input.
exam-slip-input-left-out: the transform of the input left out
