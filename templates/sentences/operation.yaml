# Controllers and observers at work.
run-table: The whole run{{ ", rounded here to " ~ digits ~ " digits," if rounded }} is

ask-run-observer: >-
  Run the {{ options.kind }} observer with the gain $L$ on the measurements $y$, from {{ "$xbar_0 = 0$" if "x0" in implied else "$xbar_0$" }}, for {{ the_system }}
run-observer-equations: >-
  Let $xbar_k$ be the prediction of the state from the measurements before step $k$. The measurement differs from its prediction by the
  innovation $nu_k = y_k - C xbar_k{{ " - D u_k" if direct }}$.
  {% if current %}A current observer first corrects the prediction to the estimate $xhat_k = xbar_k + L nu_k$, and then predicts
  $A xhat_k{{ " + B u_k" if driven }}$ for the next step.{% else %}A prediction observer runs the model and adds $L$ times the innovation, so its next
  prediction is $A xbar_k{{ " + B u_k" if driven }} + L nu_k$.{% endif %}
run-observer-step: At $k = {{ k }}$,
rubric-run-observer-step: The innovation
run-observer-result: >-
  With a column for each step from $k = 0$ on, the predictions{{ " and the estimates" if options.kind == "current" }} are
run-observer-error: The error of the prediction has the matrix
run-observer-deadbeat: >-
  The observer is deadbeat: if the measurements come from the model, the predictions are the true states from $k = {{ order }}$ on.
run-observer-settles: >-
  {% if it.true %}The error is therefore stable: if the measurements come from the model, the predictions tend to the true states.
  {% elif it.false %}The error is therefore not stable, and with this gain the predictions need not approach the true states.
  {% else %}The error is stable, so that the predictions tend to the true states, if and only if {{ it.value }}.{% endif %}

ask-reference-loop: >-
  The control law is $u = {{ "-Kx - K_i xi" if negative else "Kx + K_i xi" }} + N r$, with $xi$ the {{ "sum" if discrete else "integral" }} of $y - r$.
  Find {% if "feedforward" not in given %}the $N$ with which $xi$ rests at $0$, then {% endif %}the closed loop from $r$ to $y$ and its
  transfer function, and test its stability, for {{ the_system }}
reference-rest: >-
  At rest, let $x = N_x r$ and $u = N_u r$. The state must not change and the output must be $r$, so $X = [N_x; N_u]$
  solves $S_0 X = [0; I]$, with
reference-gain: >-
  With $xi = 0$ the control law must give $u = N_u r$ at $x = N_x r$, so
reference-gains: The feedback on $x$ and $xi$ has the gain
reference-model: >-
  The reference enters twice: through $N$ into the input, and with a minus into the integrator. So from $r$ to $y$ the closed loop has the matrices
reference-polynomial: The loop has the characteristic polynomial
reference-dc: >-
  Here $G({{ 1 if discrete else 0 }}) = {{ 1 if outputs == 1 else "I" }}$, so $y$ settles at a constant $r$. The integrator sees to that whatever $N$ is, and $N$ moves no pole.
  {% if zero %}It shapes the transient by adding a zero at ${{ s }} = {{ zero }}$, where the two ways from $r$ to $u$ cancel.{% endif %}
  {% if cancels %}That zero falls on a pole of the loop, so the pair drops out of $G$.{% endif %}

ask-freeze-integrator: >-
  The controller demands $u = {{ "-Kx - K_i xi" if negative else "Kx + K_i xi" }}{{ " + N r" if "feedforward" not in implied }}$, and the plant receives $v$, which is $u$ cut off at
  $±u_max$. The {{ "sum" if discrete else "integral" }} $xi$ of $y - r$ is frozen while $u$ is beyond a limit. From
  {{ "$x = 0$" if "x0" in implied else "$x_0$" }} and $xi = 0$,
  {% if discrete and "steps" in given %}run the loop for {{ steps }} steps,{% else %}find when and at which state $u$ comes back to the limit, and what a
  running integrator would hold by then,{% endif %} for {{ the_system }}
freeze-rule: >-
  While the input saturates, a larger demand changes nothing, and an integrator that runs on only gathers an error that must be worked off later.
  So {% if discrete %}a step adds $y - r$ to $xi$ only if $abs(u) <= u_max$.{% else %}$diff(xi, t) = y - r$ holds only while $abs(u) <= u_max$, and otherwise $diff(xi, t) = 0$.{% endif %}
freeze-demand: At $k = {{ k }}$ the demand is
rubric-freeze-demand: The demand
freeze-applied: >-
  {% if side %}This is beyond the limit, so the plant receives {{ equation }} and the integrator is frozen,
  {% else %}This is within the limits, so the plant receives {{ equation }} and the integrator runs,{% endif %}
freeze-result: With a column for each step from $k = 0$ on, the states, the integrator and the applied inputs are
freeze-never: The input never saturates in these steps, so the integrator is never frozen.
freeze-compared: For comparison, the loop with an integrator that is never frozen{{ ", rounded here to " ~ digits ~ " digits," if rounded }} gives
freeze-counts: >-
  The input saturates in {{ frozen }} of the {{ count }} steps with the rule, and in {{ running }} without it.
freeze-start: At the start the demand is
rubric-freeze-start: The first demand
freeze-held: This is beyond the limit, so the plant receives the constant input {{ equation }}, and $xi$ stays at $0$.
rubric-freeze-held: The saturated input
freeze-ramp: The state then moves at a constant rate,
rubric-freeze-ramp: The saturated motion
freeze-rest: Under this input the plant has the equilibrium
freeze-motion: and it moves as
rubric-freeze-motion: The saturated motion
freeze-boundary: The demand ${{ "-" if negative }}Kx{{ " + N r" if "feedforward" not in implied }}$ is back at $v$ when the state is
freeze-share: It gets there at the time $t_1$ with
freeze-release: '{{ "Solving $x(t) = x_1$" if ramp else "Taking logarithms" }} gives the time'
freeze-windup: >-
  By then a running integrator would hold the integral of $y - r$, which is the windup that freezing avoids{% if ramp %},{% else %}.
  The exponential part of $x$ changes by $x_1 - x_0$, so its integral is that over $A$:{% endif %}
freeze-slope: At $t_1$ the integrator is released, and the demand changes at the rate
freeze-leaves: >-
  {% if leaves %}So the input moves inside its limits, and the linear loop takes over from $x_1$ and $xi = 0$.
  {% else %}The running integrator would push the demand out again, while freezing brings it back. So the demand slides along the limit for a
  while, with the integrator running just fast enough to keep it there.{% endif %}

ask-receding-horizon: >-
  A controller keeps minimizing the {{ "sum" if discrete else "integral" }} of $x'Qx + u'Ru$ over a horizon of
  {% if discrete %}$N = {{ horizon }}$ steps{% else %}length {{ horizon }}{% endif %}{{ ", plus $x' P_f x$ at the end" if "terminal" not in implied }}, and applies only the first input of each plan.
  Find the feedback $u = {{ "-" if negative }}Kx$ that results, {{ "" if "steps" in given else "and " }}test the stability of the loop,
  {% if "steps" in given %}and run it for {{ steps }} steps from $x_0$,{% endif %} for {{ the_system }}
receding-idea: >-
  Each plan is a regulator problem over a finite horizon. Count {{ "its steps" if discrete else "its time" }} from the moment at which it is made.
receding-cost: A plan from the state $x$ therefore costs $x'Px$, with
receding-predicted: Under these gains the predicted states are $x_k = Phi_k x$, with
receding-plan: >-
  {{ "Along the predicted states, which the gains move from $x$, the" if long else "The" }} planned inputs $u_k = {{ "-" if negative }}K_k x_k$ are the rows of $Ux$, with
receding-start: At the start of the plan the cost matrix is
receding-gain: >-
  Only the first input is applied, and the next plan is the same problem from the new state. So the loop has the constant gain
receding-stable: >-
  {% set region = "inside the unit circle" if discrete else "in the open left half-plane" %}
  {% if it.true %}Every pole lies {{ region }}, so the receding-horizon loop is stable.
  {% elif it.false %}Not every pole lies {{ region }}, so the receding-horizon loop is not stable, although each plan is optimal.
  {% else %}The receding-horizon loop is stable if and only if {{ it.value }}.{% endif %}
rubric-receding-stable: Whether the loop is stable
receding-step: >-
  {{ "At" if k else "Now run the loop. At" }} step ${{ k }}$,
rubric-receding-step: The applied input
receding-run: With a column for each step, the states and the inputs of the loop are

check-slip-innovation-sign: The innovation is the measurement less its prediction, and $L$ times it is added.
exam-slip-innovation-sign: the correction subtracted
check-slip-integrator-runs: The input saturates at this step, so the integrator keeps its value.
exam-slip-integrator-runs: the integrator not frozen
