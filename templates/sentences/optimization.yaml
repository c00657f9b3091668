# Least values, and the Hamilton-Jacobi-Bellman equation.
ask-minimize: >-
  Minimize the cost $J$ over {{ variables }}{{ ", subject to the equations beside it" if "constraints" in given }}:
ask-hjb: >-
  Test whether $V$ solves the {{ "Bellman" if discrete else "Hamilton–Jacobi–Bellman" }} equation for the running cost $g$
  {%- if not infinite %}, up to the time {{ horizon }} {{ "with the terminal cost $V_f$" if "terminal" in given else "with no terminal cost" }}{% endif %},
  and find the minimizing input, for {{ the_system }}

minimize-lagrangian: Move everything in each constraint to its left side, and add that to the cost with a multiplier,
minimize-stationary: >-
  At a minimum the {{ "constraints hold and the" if "constraints" in given }} partial derivatives vanish. They are
minimize-solved: >-
  These equations are linear, and {{ "one of their solutions" if several else "their solution" }} is {{ values | series }}.
rubric-minimize-solved: The stationary point
minimize-candidates: The real stationary points, with their costs, are
rubric-minimize-candidates: The stationary points and their costs
minimize-attained: >-
  The cost grows without bound far out{{ ", or else the constraints keep the points bounded" if "constraints" in given }}.
  So a least value is taken, and it is the lowest of these.
minimize-hessian: The second derivatives of the cost are
minimize-hessian-at: which at the lowest point is
minimize-tangents: Only moves that keep the constraints count. They are spanned by the columns of $N$, and along them
minimize-one-point: The constraints leave no freedom, so this is the only feasible point.
minimize-curvature: >-
  {% set word = "positive" if scalar else "positive definite" %}
  {% if definite.true %}This is {{ word }}, so the point is a strict minimum{{ ", and for a quadratic a global one" if quadratic }}.
  {% elif definite.false and quadratic %}This is only semidefinite, so the point is a minimum, but not the only one.
  {% elif definite.false %}This is only semidefinite, so the second-order test alone would not decide.
  {% else %}This is {{ word }} if {{ definite.value }}, and then the point is a strict minimum.{% endif %}
minimize-result: The minimum is {{ least.value }}, at {{ values | series }}.
minimize-saddle: There is no minimum. The cost curves downwards in some direction, and falls without bound along it.
minimize-no-stationary: There is no minimum. These linear equations have no solution, so the cost falls without bound.
minimize-falls: There is no minimum. Along the line {{ values | series }} the cost is {{ along.value }}, which falls without bound as $t$ grows.
minimize-infeasible: There is no minimum, since no real point meets the constraints.
valid-minimize: Where the least value is taken at several points, any of them is right.

hjb-equation: >-
  The equation says that {% if discrete %}$V$ equals the least value over $u$ of $H$, the running cost plus $V$ at the next state and
  step.{% else %}the derivative of $V$ by $t$, plus the least value over $u$ of the Hamiltonian $H = g + V_x f$, is zero.{% endif %}
hjb-gradient: For the candidate,
hjb-hamiltonian: So
hjb-stationary: This is quadratic in the input, with the derivative
hjb-curvature: Its second derivative {{ equation }} is positive definite, so
hjb-input: the least value is taken where the first one vanishes, at
hjb-least: There
hjb-residual: What is left of the equation is {{ "$H_min - V$, that is" if discrete }}
hjb-terminal: At the final time {{ final }}, the candidate less the terminal cost is {{ gap.value }}.
hjb-verdict: >-
  {% if solves.true %}The candidate solves the equation{{ " and meets the terminal condition" if ends }}.
  {% elif not solves.false %}The candidate solves the equation{{ " with its terminal condition" if ends }} if {{ solves.value }}.
  {% elif met.false %}The candidate does not solve the equation, since what is left is not zero at every state.
  {% else %}The candidate does not solve the problem, since it misses the terminal condition.{% endif %}
