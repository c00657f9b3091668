# Observers, references and integral action.
ask-observer: >-
  Find the gain $L$ of {{ "a current" if options.kind == "current" else "a prediction" if discrete else "an" }} observer whose error has
  {% if "poles" in given %}the {{ "poles" if poles.count > 1 else "pole" }} {{ poles }}{% else %}the characteristic
  polynomial {{ polynomial }}{% endif %},
  {% if not directly %}{{ "through Luenberger's form" if by_chains else {"ackermann": "by Ackermann's formula", "ccf": "through the observable canonical form",
  "matching": "by matching coefficients"}[options.method] }},{% endif %} for {{ the_system }}
observer-current: >-
  A current observer corrects the prediction $xbar$ with the latest output, $xhat = xbar + L(y - C xbar)$. The error of the
  prediction has the matrix $A - ALC$, whose eigenvalues are those of $A - L C_A$ with
observer-needs-rank: >-
  {% if current %}They can be placed freely only if the pair of $A$ and $C_A$ is observable, which needs an invertible
  $A$. {% else %}{% if once("observer") %}The observer corrects a copy of the model by $L$ times the error of its
  output, so the error{% else %}The error{% endif %} $x - xhat$ has the matrix $A - LC$. Its poles can be placed freely
  only if the system is observable.{% endif %}
observer-impossible: >-
  No such observer exists. The unobservable {{ "mode" if modes.count == 1 else "modes" }} {{ modes.value }}
  {{ "is a pole" if modes.count == 1 else "are poles" }} of the error for every gain, and the wanted poles leave no room for
  {{ "it" if modes.count == 1 else "them" }}.
observer-check: The error matrix is
observer-law: >-
  {% set k = "(k)" if discrete else "" %}{% set fed = " - D u" ~ k if direct else "" %}
  {% if current %}The observer is $xhat(k) = xbar(k) + {{ L.value }} (y(k) - C xbar(k){{ fed }})$, with the prediction
  $xbar(k + 1) = A xhat(k) + B u(k)$.
  {% else %}The observer is ${{ "xhat(k + 1)" if discrete else "diff(xhat, t)" }} = A xhat{{ k }} + B u{{ k }} + {{ L.value }} (y{{ k }} - C xhat{{ k }}{{ fed }})$.{% endif %}
  {% if settles %}The {{ "pole of its error is" if one_state else "poles of its error are" }} stable, so $xhat$ tends to $x$ from any start.{% endif %}
valid-observer: >-
  {% if outputs > 1 or not observable %}Any $L$ is right for which the error matrix has the characteristic polynomial asked for.{% endif %}
figure-observer-poles: The poles of the plant and of the observer's error.
figure-estimate: >-
  The states and their {{ "predictions" if options.kind == "current" else "estimates" }} (dashed), with no input. Each state starts at $1$, and the observer at $0$.
label-plant-poles: plant
label-observer-poles: observer
label-feedback-poles: state feedback
label-reference-level: reference

ask-reduced-observer: >-
  Design a reduced-order observer whose error has
  {% if "poles" in given %}the {{ "poles" if poles.count > 1 else "pole" }} {{ poles }}{% else %}the characteristic
  polynomial {{ polynomial }}{% endif %}, for {{ the_system }}
reduced-dependent: The outputs are not independent. Keep only $E y = C_1 x$, with
reduced-rest: >-
  The output gives $x_a = {{ "C_1" if dependent else "C" }} x${% if direct %}, once $D u$ is taken off{% endif %}. What is
  left to estimate is $x_b = Rx$, where $R$ completes {% if dependent %}$C_1${% else %}$C${% endif %} to an invertible matrix,
reduced-coordinates: The new coordinates are $Px$, with
reduced-model: In the new coordinates the state matrix is
reduced-blocks: '{% if plain %}These are the given coordinates, and the blocks of $A$ are{% else %}Its blocks are{% endif %}'
reduced-needs-rank: >-
  The equation of $x_a$ shows $A_12 x_b$, which serves as an output for $x_b$. An observer from it has the error matrix
  $A_22 - L A_12$, whose poles can be placed freely only if this pair is observable.
reduced-state: >-
  That observer would need the {{ "next value" if discrete else "derivative" }} of $y$. To avoid this, let its state $w$
  estimate $x_b - L x_a = Tx$, with
reduced-dynamics: >-
  {% set k = "(k)" if discrete else "" %}
  Then ${{ "w(k + 1)" if discrete else "diff(w, t)" }} = F w{{ k }} + G_y y{{ k }} {{ "+ G_u u" ~ k if "B" in given }}$, with
reduced-columns: The columns of $P^-1$ that belong to $x_a$ and to $x_b$ are
reduced-estimate: So the estimate is $xhat = M_w w + M_y {{ "(y - D u)" if direct else "y" }}$, with
reduced-check: >-
  Multiplying out gives {{ agreed if agreed is defined and agreed else claims[0] }} and {{ claims[1] }}. So the error $w - Tx$ has the matrix $F$,
reduced-law: >-
  {% set k = "(k)" if discrete else "" %}
  The observer is ${{ "w(k + 1)" if discrete else "diff(w, t)" }} = {{ F.value }} w{{ k }} + {{ Gy.value }} y{{ k }} {% if "B" in given %}+ {{ Gu.value }} u{{ k }}{% endif %}$,
  with the estimate $xhat = {{ Mw.value }} w + {{ My.value }} {{ "(y - D u)" if direct else "y" }}$.
  {% if settles %}Since $F$ is stable, $xhat$ tends to $x$ from any start.{% endif %}
valid-reduced-observer: >-
  Any matrices are right for which $F$ has the polynomial asked for, $TA - FT = G_y C$, $G_u = TB - G_y D$ and $M_w T + M_y C = I$.

ask-separation: >-
  The feedback $u = {{ "-" if negative }}K xhat {% if "Ki" in given %}{{ "-" if negative else "+" }} K_i xi{% endif %}$ uses the estimate of
  {{ "a current" if options.kind == "current" else "a prediction" if discrete else "an" }} observer{% if "Ki" in given %} and
  the {{ "sum" if discrete else "integral" }} $xi$ of $y - r${% endif %}. Find the closed loop and its polynomial,
  {% if "Ki" in given %}and test its stability,{% else %}test its stability, and find the controller's transfer function,{% endif %}
  for {{ the_system }}
separation-integrator: The plant, the integrator and their gains together are
separation-state: >-
  {% if options.kind == "current" %}Let $e = x - xbar$ be the error of the prediction, so that $xhat = x - (I - LC) e$.
  {% else %}Let $e = x - xhat$ be the error of the estimate.{% endif %}
  With this in the feedback, the {{ "plant and the integrator are" if "Ki" in given else "plant is" }} driven by
  {{ "their" if "Ki" in given else "its" }} own state{% if source %}, through the matrix found in part ({{ source }}), and by $e$:
  {% else %} and by $e$, through{% endif %}
separation-error: >-
  {% if once("separation-error") %}The input acts on plant and observer alike, so the error depends on itself alone,
  through{{ " the matrix" if source }}{% else %}The error has the matrix{% endif %}
  {% if source %}found in part ({{ source }}),{% endif %}
separation-loop: >-
  On $x${% if "Ki" in given %}, $xi${% endif %} and $e$ the closed loop is therefore
valid-separation: >-
  The closed loop may be written in other coordinates.
  {% if "on_estimate" in working %}On $x$ and ${{ "xbar" if options.kind == "current" else "xhat" }}$ its matrix is {{ working.on_estimate.value }}.{% endif %}
separation-blocks: It is block triangular, so its poles are those of the state feedback and those of the observer,
separation-triangular: It is block triangular, so its poles are those of the state feedback and those of the observer.
separation-second: The error has the polynomial
separation-polynomial: This is the separation principle. The polynomial of the whole loop is their product,
separation-stable: >-
  {% set region = "inside the unit circle" if discrete else "in the open left half-plane" %}
  {% if it.true %}All its roots lie {{ region }}, so the closed loop is stable.
  {% elif it.false %}Not all its roots lie {{ region }}, so the closed loop is not stable.
  {% else %}The closed loop is stable if and only if {{ it.value }}.{% endif %}
rubric-separation-stable: Whether the closed loop is stable
controller-state: >-
  {% if once("controller-state") %}With the feedback put into the observer, the estimate is driven by $L y$ and
  has{% else %}The controller, driven by $L y$, has{% endif %} the state matrix
controller-current: >-
  In terms of the prediction $xbar$ the feedback{{ ", solved for the input," if direct }} is
  $u = {{ "-H xbar -" if negative else "H xbar +" }} {{ from_y | default("J") }} y${{ " apart from the integrator" if "Ki" in given }}, with
controller-prediction: The prediction then has this state matrix, and this gain from $y$,
separation-inverse: The controller's transfer function needs $({{ s }}I - F)^-1$, the adjugate over the determinant,
separation-controller: So the transfer function from $y$ to $u$ is
figure-separation-poles: The poles of the plant, and the two sets that make up those of the closed loop.

ask-tracking: >-
  Find the gain $N$ of $u = {{ "-" if negative }}Kx + N r$ that makes $y$ settle at a constant reference $r$, and
  the steady state and input for $r = 1$, for {{ the_system }}
tracking-rest: >-
  At rest, let $x = N_x r$ and $u = N_u r$. The state must not change and the output must be $r$, so $X = [N_x; N_u]$
  solves $S_0 X = [0; I]$, with
tracking-wider: There is a solution only if the right side, put beside $S_0$, does not raise the rank,
tracking-impossible: >-
  No such gain exists. The equations have no solution, because the plant has
  {% if inputs < outputs %}fewer inputs than outputs{% else %}a zero at ${{ s }} = {{ 1 if discrete else 0 }}${% endif %}: its
  constant states and inputs do not give every constant output.
tracking-equations: >-
  Row by row, for $r = 1$ and $X = {{ unknowns }}$, the equations are {{ equations | series }}.
tracking-solved: The solution is
tracking-chosen: '{{ "There are many solutions, and one of them is" if free else "The solution is" }}'
tracking-parts: Its parts are
tracking-gain: >-
  The feedback acts on the distance from this rest, $u = N_u r {{ "-" if negative else "+" }} K(x - N_x r)$, so
tracking-law: >-
  The control law is $u = {{ "-" if negative }}{{ K.value }} x + {{ N.value }} r$.
tracking-loop: The closed loop has the matrix
tracking-polynomial: and the polynomial
tracking-settles: >-
  {% if it.true %}The loop is stable, so $y$ does settle at $r$.
  {% elif it.false %}The loop is not stable, so with this $K$ it has $y = r$ as a rest but does not settle there.
  {% else %}The loop is stable, so that $y$ does settle at $r$, if and only if {{ it.value }}.{% endif %}
valid-tracking: >-
  {% if inputs > outputs %}Any solution $N_x$, $N_u$ of the equations of rest is right, with the $N$ that belongs to it.{% endif %}
figure-reference-step: The response of the closed loop to a unit step in {{ "every" if outputs > 1 else "the" }} reference, from rest.

ask-integral-action: >-
  Find a feedback $u = {{ "-Kx - K_i xi" if negative else "Kx + K_i xi" }}$, with
  {% if discrete %}$xi$ the sum of $y - r$ over the earlier steps{% else %}$diff(xi, t) = y - r${% endif %}, that
  {% if "Q" in given %}is optimal for the weights $Q$ on $x$ and $xi$ and $R$ on $u${% elif "poles" in given %}puts the
  poles at {{ poles }}{% else %}gives the characteristic polynomial {{ polynomial }}{% endif %},
  {% if "Q" not in given and options.method != "ackermann" %}{{ "through Luenberger's form" if by_chains else
  {"ccf": "through the controllable canonical form", "matching": "by matching coefficients"}[options.method] }},{% endif %}
  for {{ the_system }}
integral-plant: With $xi$ as a further state, the plant has the matrices
integral-needs-rank: The input can steer the integrator only if this matrix has rank {{ size }},
integral-impossible: >-
  No such feedback exists. The plant has
  {% if inputs < outputs %}fewer inputs than outputs{% else %}a zero at ${{ s }} = {{ 1 if discrete else 0 }}${% endif %}, so
  {{ "an integrator's" if outputs > 1 else "the integrator's" }} pole at ${{ s }} = {{ 1 if discrete else 0 }}$ cannot be moved.
integral-poles: The gain $K_a = [K, K_i]$ places the poles of this larger pair.
integral-weights: >-
  The gain $K_a = [K, K_i]$ comes from the stabilizing solution of the Riccati equation of the larger pair,
  {% if discrete %}$A_a' P A_a - P - A_a' P B_a (R + B_a' P B_a)^-1 B_a' P A_a + Q = 0${% else %}$A_a' P + P A_a - P B_a R^-1 B_a' P + Q = 0${% endif %}.
integral-optimal: The optimal gain is
integral-check: With these gains the state matrix is
integral-parts: Its parts, on $x$ and on $xi$, are
integral-law: >-
  The control law is $u = {{ "-" if negative }}{{ K.value }} x {{ "-" if negative else "+" }} {{ Ki.value }} xi$.
  {% if settles or "Q" in given %}The loop is stable, so for a constant $r$ the integrator comes to rest, which it can do only at $y = r$.{% endif %}
valid-integral-action: >-
  {% if "Q" not in given and (inputs > 1 or not controllable) %}Any $K$ and $K_i$ are right that give the closed loop the characteristic polynomial asked for.{% endif %}

ask-zero-assignment: >-
  {% set sign = "-" if negative else "+" %}{% set k = "(k)" if discrete else "" %}
  {% if options.kind == "current" %}A current observer with the feedback
  $u = {{ "-" if negative }}K xhat$, written in its prediction $xbar$, takes a reference $r$ as
  $xbar(k + 1) = F xbar(k) + B_k y(k) + M r$, $u(k) = {{ "-" if negative }}H xbar(k) {{ sign }} J y(k) + N r$.
  {% else %}A reference $r$ enters the controller as ${{ "xhat(k + 1)" if discrete else "diff(xhat, t)" }} =
  (A {{ sign }} {{ "(B - LD)K" if direct else "BK" }} - LC) xhat{{ k }} + L y{{ k }} + M r$, $u{{ k }} = {{ "-" if negative }}K xhat{{ k }} + N r$.{% endif %}
  Find $M$ and $N$ so that the response from $r$ to $y$ has unit DC gain and the added
  {{ "zeros" if zeros.count > 1 else "zero" }} {{ zeros }}, for {{ the_system }}
zeros-plant: The plant has a zero at ${{ s }} = {{ 1 if discrete else 0 }}$ if this matrix is singular,
zeros-at-dc: >-
  No such gains exist. {{ "One of the added zeros lies" if wanted else "The plant has a zero" }} at
  ${{ s }} = {{ 1 if discrete else 0 }}$, so no $N$ gives a unit DC gain.
zeros-as-poles: >-
  At an added zero, $r$ moves the observer while $u$ and $y$ stay zero. With $Mbar = M N^-1$ these zeros are the eigenvalues
  of {{ loop }}, so they are placed like the poles of an observer, with {{ gain }} as the output matrix.
zeros-hidden: >-
  No such gains exist. The controller does not show {{ modes.value }} in $u$, so {{ "this is a zero" if modes.count == 1 else "these are zeros" }}
  for every $M$, and the wanted zeros leave no room for {{ "it" if modes.count == 1 else "them" }}.
zeros-error-free: >-
  It remains to choose $N$ for a unit DC gain. Here {{ equal }}, so $r$ enters the observer just as it enters the plant, and does
  not excite the error. At rest the error is $e = E N r$, with
zeros-error-motion: >-
  It remains to choose $N$ for a unit DC gain. The reference reaches the plant and the observer differently, so the
  error $e = x - {{ "xbar" if options.kind == "current" else "xhat" }}$ obeys
  ${{ "e(k + 1)" if discrete else "diff(e, t)" }} = ({{ matrix }}) e{{ "(k)" if discrete }} + ({{ drive }}) N r$. Here
zeros-error: For a constant $r$, setting ${{ "e(k + 1) = e(k)" if discrete else "diff(e, t) = 0" }}$ gives $e = E N r$, with
zeros-state-motion: The plant under state feedback has
zeros-state-feedback: So from an input that is added to the state feedback, the DC gain to $y$ is
zeros-error-share: The error reaches the input through
zeros-dc-gain: >-
  {% if free is defined and free %}With no error, that added input is $N r$ alone.{% else %}
  The feedback acts on the estimate, not on $x$, so that added input is $N r$ together with the feedback's share of $e$.{% endif %}
  The DC gain from $N r$ to $y$ is therefore
zeros-unit-gain: For a unit DC gain,
zeros-check: With these gains the matrix whose eigenvalues are the added zeros is
zeros-law: >-
  {% set state = "xbar" if current else "xhat" %}{% set k = "(k)" if discrete else "" %}The controller is
  ${{ state ~ "(k + 1)" if discrete else "diff(xhat, t)" }} = {{ F.value }} {{ state }}{{ k }} + {{ from_y.value }} y{{ k }} + {{ M.value }} r$, with
  $u{{ k }} = {{ "-" if negative }}{{ H.value }} {{ state }}{{ k }} {% if current %}{{ "-" if negative else "+" }} {{ J.value }} y(k){% endif %} + {{ N.value }} r$.
valid-zero-assignment: Any $M$ and $N$ are right that give the zeros asked for and a unit DC gain.

ask-anti-windup: >-
  The input saturates, so the plant receives $v$ where the controller, an observer with integral action, asks for $u$. Find
  the controller's state matrix $F$, and a gain $M$ from $v - u$ to its state that gives it
  {% if "poles" in given %}the poles {{ poles }}{% else %}the characteristic polynomial {{ polynomial }}{% endif %} during
  saturation, for {{ the_system }}
windup-controller: >-
  The control law is $u = {{ "-K xhat - K_i xi" if negative else "K xhat + K_i xi" }}$, with
  {% if discrete %}$xi$ the sum of $y - r$ over the earlier steps{% else %}the integrator $diff(xi, t) = y - r${% endif %}. For $r = 0$ the controller's state
  $w = [{{ "xbar" if current else "xhat" }}; xi]$ obeys {% if discrete %}$w(k + 1) = F w(k) + B_y y(k) + M (v(k) - u(k))${% else %}$diff(w, t) = F w + B_y y + M (v - u)${% endif %}, where
  $B_y$ is the gain from $y$ and
windup-output: The gain from this state to ${{ "-" if negative }}u$ is
windup-as-poles: >-
  While the input saturates, $v$ is constant and the term $M(v - u)$ changes the state matrix to {{ loop }}. Its poles are
  placed like those of an observer, with $K_a$ as the output matrix.
windup-impossible: >-
  No such gain exists. The controller does not show {{ modes.value }} in $u$, so {{ "this is a pole" if modes.count == 1 else "these are poles" }}
  for every $M$, and the wanted poles leave no room for {{ "it" if modes.count == 1 else "them" }}.
windup-check: During saturation the state matrix is
windup-no-test: >-
  The plant, with the {{ "poles" if poles.count > 1 else "pole" }} {{ poles.value }}, is not asymptotically stable, so the circle
  criterion gives no guarantee for the saturated loop.
windup-loop: To test the whole loop, cut it at the saturation. The output enters the controller through
windup-through-plant: The plant leads from $v$ to $y$.
windup-adjugate: The saturated controller has the polynomial found above, and
windup-row: Its numerators from $y$ and from $v$ follow from
windup-numerator: >-
  Over the common denominator {{ below }}, the paths through the plant and through $M$ add up to the numerator
windup-cancels: The factor {{ factor }} is in the denominator too, and cancels.
windup-parts: >-
  {% if discrete %}On the unit circle put $z = e^(j theta) = (1 + j nu)/(1 - j nu)$, with $nu = tan(theta/2)$, and multiply above
  and below by {{ factor }}.{% else %}Put $s = j omega$.{% endif %} Then $G_s = (a + j b)/(c + j d)$, with
windup-products: Its real part is $(a c + b d)/(c^2 + d^2)$, where
windup-sum: '{% if discrete %}So $f(nu) = 1 + Re(G_s)$ is{% else %}So{% endif %}'
windup-sum-above: So {{ sum }}{% if discrete %}, which is $1 + Re(G_s)$,{% endif %} has the same denominator, and the numerator
windup-numerators: The saturated controller has the polynomial found above. Its numerators from $y$ and from $v$ are
windup-cut: So the transfer function from $v$ to $-u$ is
windup-circle: >-
  A saturation lies in the sector from $0$ to $1$. By the circle criterion the loop is globally stable if the plant and
  the saturated controller are stable and, at every point
  {{ "of the unit circle" if discrete else "of the imaginary axis" }},
  {% if inputs == 1 %}the real part of $G_s$ is greater than $-1$.{% else %}the Hermitian part of
  $I + G_s$ is positive definite.{% endif %}
windup-poles-unstable: >-
  Here the {{ "plant" if of_plant else "saturated controller" }}, with the {{ "poles" if poles.count > 1 else "pole" }}
  {{ poles.value }}, is not asymptotically stable, so the test gives no guarantee.
windup-poles-stable: >-
  The {{ "poles" if plant.count > 1 else "pole" }} {{ plant.value }} of the plant and the poles {{ own.value }} of the saturated
  controller are stable.
windup-real-part-sign: >-
  {% if it.true %}{% if evident %}Only even powers of {{ frequency }} appear, and no coefficient is negative{% elif squares %}The
  numerator is zero only at {{ squares | series }}. It has no real root {{ frequency }}{% else %}The
  numerator has no real root{% endif %}, so this is positive at every frequency. The loop is globally stable.
  {% else %}{% if squares %}The numerator is zero at {{ squares | series }}.{% endif %} This is not positive at every frequency, so the test, which is only sufficient, gives no guarantee.{% endif %}
valid-anti-windup: Any $M$ is right that gives the saturated controller the characteristic polynomial asked for.

check-slip-observer-sign: The correction is subtracted in the error matrix, whatever the sign of the feedback.
exam-slip-observer-sign: the observer's correction added in the error matrix
check-slip-observer-kind: This belongs to a prediction observer, but the observer is a current one.
exam-slip-observer-kind: the formula of a prediction observer
check-slip-reduced-derivative: The term $FL$, which comes from the change to $w$, is missing.
exam-slip-reduced-derivative: the term $FL$ left out
check-slip-controller-matrix: The observer also receives $u$, so the feedback belongs in its state matrix.
exam-slip-controller-matrix: the feedback left out of the controller's state matrix
check-slip-no-steady-input: The steady input $N_u$ is missing.
exam-slip-no-steady-input: the steady input left out
check-slip-integrator-hold: In discrete time the integrator keeps its value, so its block is $I$.
exam-slip-integrator-hold: the integrator of continuous time
check-slip-unscaled-zeros: This is $M N^-1$, which must still be multiplied by $N$.
exam-slip-unscaled-zeros: not multiplied by $N$
