# Lyapunov equations, saturation and linear matrix inequalities.
ask-lyapunov: >-
  Solve the Lyapunov equation ${{ "A'PA - P" if discrete else "A'P + PA" }} = -{{ "I" if "Q" in implied else "Q" }}$
  {{- (" by its sum" if discrete else " by its integral") if options.method == "integral" }}, and
  say whether $P$ is positive definite, for {{ the_system }}
lyapunov-unique: >-
  {% if by_hand and claims[0].true %}{{ "The equation is linear in the entries of $P$." if states > 1 }}{% elif by_hand %}The equation is linear in {{ "the entries of" if states > 1 }} $P$,
  and {{ "the elimination below" if states > 1 }} has exactly one solution if {{ claims[0].value }}.{% else %}
  {% if claims[0].true %}No{% else %}If {{ claims[0].value }}, no{% endif %} two eigenvalues of $A$, equal or not, have the
  {{ "product $1$" if discrete else "sum $0$" }}, so the equation has exactly one solution, which is symmetric.{% endif %}
lyapunov-singular: >-
  There is no unique solution. That needs {{ "$lambda_i lambda_k != 1$" if discrete else "$lambda_i + lambda_k != 0$" }} for all
  eigenvalues of $A$, equal or not, but {% if alone %}the eigenvalue {{ first }}, taken twice, gives{% else %}the eigenvalues
  {{ first }} and {{ second }} have{% endif %} the {{ "product $1$" if discrete else "sum $0$" }}.
lyapunov-minors: By Sylvester's test, $P$ is positive definite exactly when all its leading principal minors are positive. Here
lyapunov-one-minor: A number is positive definite exactly when it is positive.
lyapunov-definite: >-
  $P$ is {% if it.true %}positive definite.{% elif it.false %}not positive definite.{% else %}positive definite if and only if
  {{ it.value }}.{% endif %}
lyapunov-check: This $P$ gives back the right side of the equation,
lyapunov-stable: >-
  So $V = x'Px$ is a Lyapunov function:
  {% if strict %}it falls along every motion,{% else %}it never rises. Since the solution is unique, no eigenvalue lies on the
  {{ "unit circle" if discrete else "imaginary axis" }},{% endif %} and the system is asymptotically stable.
lyapunov-unstable: >-
  Since {{ "the right side is negative definite" if strict else "$Q >= 0$ and the pair $A$, $Q$ is observable" }}, an
  asymptotically stable system would give $P > 0$. So the system is unstable.
lyapunov-decides: >-
  Since {{ "the right side is negative definite" if strict else "$Q >= 0$ and the pair $A$, $Q$ is observable" }}, the system is
  asymptotically stable exactly when $P$ is positive definite.
lyapunov-silent: >-
  Lyapunov's test of stability needs {{ "the pair $A$, $Q$ to be observable" if semidefinite else "$Q$ to be positive semidefinite at least" }},
  so it does not decide here.
rubric-lyapunov-singular: Names two eigenvalues that rule out a unique solution
check-slip-lyapunov-transposed: This solves the Lyapunov equation with the matrix and its transpose exchanged.
exam-slip-lyapunov-transposed: the matrix and its transpose exchanged in the Lyapunov equation
check-slip-lyapunov-sign: The right side of the Lyapunov equation is $-Q$, but this belongs to $Q$.
exam-slip-lyapunov-sign: $Q$ for $-Q$ on the right side

ask-saturation: >-
  {{ "Each entry of the" if inputs > 1 else "The" }} input $u = {{ "-" if negative }}Kx$ saturates at the size $u_max$. Find the
  Lyapunov matrix $P$ of the closed loop{{ (" for $Q = I$" if states > 1 else " for $Q = 1$") if "Q" in implied }}{{ "," if states == 1 else " and" }} the largest level
  of $x'Px$ up to which no motion saturates, {{ "and the exact radius of attraction," if states == 1 }} for {{ the_system }}
saturation-loop: As long as no input saturates, the loop is linear, with the matrix
saturation-polynomial: Its characteristic polynomial is
saturation-unstable: >-
  There is no such ellipsoid. {% if poles.count > 1 %}The poles {{ "at about" if poles.rounded }} {{ poles.value }} lie{% elif poles.count %}The pole {{ "at about" if poles.rounded }} {{ poles.value }} lies{% else %}A
  root lies{% endif %} {{ "on or outside the unit circle" if discrete else "in the closed right half-plane" }},
  so the loop is not asymptotically stable even without saturation.
saturation-stable: >-
  {% if poles %}With the {{ {2: "double ", 3: "triple "}.get(repeats | default(1), "") }}{{ "poles" if poles.count > 1 else "pole" }} {{ "at about" if poles.rounded }} {{ poles.value }} the{% elif claims[0].true %}The{% else %}If
  {{ claims[0].value }}, the{% endif %} loop is stable, so
  ${{ "A_c' P A_c - P" if discrete else "A_c' P + P A_c" }} = -Q$ has exactly one solution.
saturation-invariant: >-
  {{ "Since the loop is stable and $Q > 0$, Lyapunov's theorem makes $P$" if strict else "So $P$ is" }} positive definite, and $x'Px$
  {{ "falls" if strict else "never rises" }} while the loop is linear. So a motion never
  leaves an ellipsoid $x'Px <= {{ c }}$ in which no input saturates. {% if states == 1 %}With one state this is $x^2 <= {{ c }} P^-1$, so{% else %}By the Cauchy–Schwarz inequality,{% endif %} the maximum of
  {% if inputs > 1 %}$(K_i x)^2$ on it is ${{ c }} K_i P^-1 K_i'$, where $K_i$ is a row of $K$.{% else %}$(Kx)^2$ on it is
  ${{ c }} K P^-1 K'$.{% endif %}
saturation-never: The gain is zero, so no input ever saturates, and
saturation-level: >-
  The ellipsoid touches the limit when this maximum is $u_max^2$, so the level is $u_max^2/(K P^-1 K')$:
saturation-set: >-
  So from every state with ${{ form }} <= {{ level.value }}$ the motion stays in this set, never saturates, and tends to $0$.
saturation-long-set: >-
  So from every state with $x' P x <= {{ level.value }}$ the motion stays in this set, never saturates, and tends to $0$. Written out,
saturation-row: "The level at which input {{ index }} reaches its limit follows from"
saturation-least: No input may saturate, so the level is the least of these,
saturation-radius: >-
  {% if inputs > 1 %}With one state the saturated loop is linear between the points at which the inputs saturate. The state is
  drawn in up to the first $x > 0$ at which {{ "a step no longer makes it smaller" if discrete else "its derivative vanishes" }}.
  {{ "There is none, so" if kind == "global" else "Going through the pieces gives" }}
  {% elif kind == "global" %}With one state the exact region is known. Saturation only weakens the feedback, and the plant does not
  grow without it, so every motion tends to $0$:
  {% else %}With one state the exact region is known. {{ "If the plant grows by itself, a" if kind == "cases" else "A" }} saturated input
  draws the state in only while {{ "$(abs(A) - 1) abs(x)" if discrete else "$A abs(x)" }} < abs(B) u_max$.
  {{ "Otherwise every motion tends to $0$." if kind == "cases" }} So the radius of attraction is
  {% if kind == "finite" %}$abs(B) u_max/{{ "(abs(A) - 1)" if discrete else "A" }}$:{% endif %}{% endif %}
rubric-saturation-unstable: Concludes that the closed loop is not stable
check-slip-level-not-inverted: The largest input on the ellipsoid depends on $P^-1$, but $P$ was used.
exam-slip-level-not-inverted: $P$ in place of $P^-1$
check-slip-level-not-squared: The limit of the input was not squared.
exam-slip-level-not-squared: the limit not squared

ask-lmi: >-
  Use a linear matrix inequality in $Q$ and $Y = KQ$ to find a feedback $u = {{ "-" if negative }}Kx$ that
  {% if "decay" in implied %}makes the loop stable{% elif discrete %}makes the state decay faster than
  $(1 - alpha)^k${% else %}gives at least the rate of decay $alpha${% endif %}{% if "x0" in given %}, with $x_0$ in the invariant ellipsoid
  {% if "x_max" in given or "u_max" in given or "y_max" in given %}and, everywhere in it,
  {% for x in ["x", "u", "y"] if x ~ "_max" in given %}{{ " and " if not loop.first }}$|{{ x }}| <= {{ x }}_max${% endfor %}{{ " entry by entry" if inputs > 1 or (states > 1 and "x_max" in given) or (outputs > 1 and "y_max" in given) }}{% endif %}{% endif %},
  for {{ the_system }}
lmi-meaning: >-
  {% set sign = "-" if negative else "+" %}Take the Lyapunov function $x' Q^-1 x$ with $Q > 0$.
  {% if discrete %}{{ "Each step multiplies it by less than $(1 - alpha)^2$" if decays else "It falls at every step" }} exactly when
  $(AQ {{ sign }} BY) Q^-1 (AQ {{ sign }} BY)' - {{ "(1 - alpha)^2" if decays }} Q < 0$. By a Schur complement this is the linear inequality
  $[{{ "(1 - alpha)^2" if decays }} Q, (AQ {{ sign }} BY); (AQ {{ sign }} BY)', Q] > 0$.
  {% else %}It falls {{ "faster than $e^(-2 alpha t)$" if decays }} along every motion exactly when
  $AQ + QA' {{ sign }} BY {{ sign }} Y'B' {{ "+ 2 alpha Q" if decays }} < 0$, which is linear in $Q$ and $Y$.{% endif %}
lmi-too-slow: >-
  The inequality has no solution. It would put every pole
  {% if discrete %}inside the {{ "circle of radius $1 - alpha$" if decays else "unit circle" }}{% else %}to the left of
  {{ "$-alpha$" if decays else "the imaginary axis" }}{% endif %}, but no feedback moves the
  {{ "modes" if modes.count > 1 else "mode" }} {{ modes.value }}.
lmi-gain: >-
  By hand, a solution is built from any gain $K = Y Q^-1$ that puts all poles
  {% if discrete %}inside the {{ "circle of radius $1 - alpha$" if decays else "unit circle" }}{% else %}to the left of
  {{ "$-alpha$" if decays else "the imaginary axis" }}{% endif %}.
  {% if needless %}The plant needs no feedback for that, so take{% elif general is defined %}With $K = {{ gains }}$ the closed loop has the polynomial
  {{ general }}. {% if chosen is defined %}Choose {{ "every pole at" if chosen.count == 1 and states > 1 else "the pole" if states == 1 else "the poles" }} {{ chosen.value }}.
  Matching the coefficients with {% else %}Matching it with the choice {% endif %}{{ polynomial }} {{ "and rounding" if rounded }} gives{% else %}Placing them at the roots of {{ polynomial }}
  {{ "and rounding" if rounded }} gives{% endif %}
lmi-loop: >-
  With this gain the inequality is met by the solution $X$ of the Lyapunov equation
  ${{ "FXF' - X" if discrete else "FX + XF'" }} = -I$, for the stable matrix
lmi-series: That solution is the sum of $F^k (F^k)'$ over $k >= 0$, and the sum ends since {{ claims[0] }}. So
lmi-rounded: The inequality is strict, so it leaves room to round this to
lmi-scaled: >-
  {% if not scaled %}Take{% else %}Every positive multiple serves as well.
  {{ "Take one whose ellipsoid holds $x_0$," if "x0" in given else "To clear the fractions take" }}{% endif %}
lmi-product: >-
  Then
lmi-recovered: >-
  The gain is $Y Q^-1$,
lmi-law: >-
  so the control law is
lmi-limits: >-
  A motion then stays in the ellipsoid $x' Q^-1 x <= 1$, which holds $x_0$ if $x_0' Q^-1 x_0 <= 1$. By a Schur complement this is
  $[1, x_0'; x_0, Q] >= 0$. On the ellipsoid the maximum of $(h x)^2$ is $h Q h'$, for any row $h$.
  {% if "x_max" in given %}So the limit $b$ on the state $x_i$ asks for $Q_ii <= b^2$.{% endif %}
  {% if "u_max" in given and inputs == 1 %}With $h = K = Y Q^-1$, the limit on the input asks for $Y Q^-1 Y' <= u_max^2$, that is
  $[u_max^2, Y; Y', Q] >= 0$.{% elif "u_max" in given %}The limit $b$ on the input $u_i$ asks for $Y_i Q^-1 Y_i' <= b^2$, with the row $Y_i$ of $Y$, that is
  $[b^2, Y_i; Y_i', Q] >= 0$.{% endif %}
  {% if "y_max" in given %}The limit $b$ on an output $h x$ asks for $[b^2, h Q; Q h', Q] >= 0$.{% endif %}
lmi-entries: With $Q = {{ Q }}$ and $Y = {{ Y }}$, the decay, the start and the limits ask in turn for
lmi-proposed: >-
  Such inequalities have many solutions, and a solver for semidefinite programs finds one. Any will do that passes the check
  below, which needs no solver. Rounded to simple numbers, one is
lmi-scalar-short: >-
  With one state the conflict is plain: the pole of the loop needs $|K| > {{ gain }}$, so at the start $|u| > {{ needed }}$,
  which breaks the limit. The same follows from the inequalities.
lmi-scalar: >-
  With one state and one input, the decay, the start and the limits ask in turn for
lmi-scalar-room: Try $Q = {{ tried }}$, which meets the conditions on $Q$ alone. The others become
lmi-scalar-chosen: So one solution is
lmi-scalar-holds: So $Q > 0$ and $M < 0$, as required.
lmi-one-within: This is at most {{ most }}, the square of its limit.
lmi-check: In exact arithmetic, the left side of the inequality is
lmi-check-loop: With these numbers,
lmi-check-side: so the left side of the inequality is
lmi-peak: The signal {{ signal }} is $h x$ with $h = {{ row }}$, so its largest square on the ellipsoid is
lmi-within: 'Each largest square is within the square of its limit:'
lmi-minors: The leading principal minors of $Q$ are
lmi-more-minors: and those of $-M$ are
lmi-holds: >-
  {% if by_minors %}All are positive, so $Q > 0$ and $M < 0$ by Sylvester's test.{% else %}So $M < 0$, and $Q > 0$ by Lyapunov's
  theorem, since $F$ is stable.{% endif %}
lmi-diagonal-holds: >-
  {% if by_minors %}All are positive, so $Q > 0$ by Sylvester's test. The diagonal matrix $M$ has negative entries, so $M < 0$.
  {% else %}Both matrices are diagonal, $Q$ with positive entries and $M$ with negative ones, so $Q > 0$ and $M < 0$.{% endif %}
lmi-start: The ellipsoid holds $x_0$, since {{ equation }} is at most $1$.
lmi-peaks: >-
  On the ellipsoid the largest square of each signal, $h Q h'$, is within the square of its limit:
lmi-stacked: Write the limited signals as the entries of $H [x; u]$, and their limits as those of $b$, with
lmi-multipliers: To show that the conditions contradict each other, take the positive semidefinite multipliers
lmi-dual-form: They make this matrix positive semidefinite too,
lmi-dual-trace: >-
  Suppose that $Q$ and $K$ were a solution, and let $T = [I; {{ "-" if negative }}K]$. The trace of $STQT'$ is not negative. With the
  inequality and the limits, this makes the trace of $WQ$ {{ "less than" if strict else "at most" }} $b' Lambda b$. Since the
  ellipsoid holds $x_0$, that trace is at least $x_0' W x_0$. But
lmi-infeasible: >-
  The inequalities have no solution: no invariant ellipsoid of a linear feedback holds $x_0$ and keeps to these limits.
valid-lmi: >-
  Any $Q > 0$ and $Y$ that satisfy the inequalities are right, with $K = Y Q^-1$.
rubric-lmi-too-slow: Concludes that an uncontrollable mode is too slow
rubric-lmi-infeasible: Concludes that the inequalities have no solution

figure-ellipse: >-
  The invariant ellipse, {{ "the limits near it," if u_max is defined or x_max is defined or y_max is defined }} and the motion from
  {{ "$x_0$" if start is defined else "a point of its edge" }}.
label-ellipse-region: invariant set
label-ellipse-motion: motion
label-ellipse-x: state limit
label-ellipse-u: input limit
label-ellipse-y: output limit

# Lyapunov's direct method.
ask-lyapunov-function: >-
  Find {{ "the change of $V$ in one step" if discrete else "the derivative of $V$ along the motion" }}, and the strongest kind of
  stability that $V$ proves of the origin, for {{ the_system }}
direct-positive: >-
  First, $V(0) = 0$.
  {% for letter, meaning, kind in letters %}{{ "Write" if loop.first else "and" }} ${{ letter }} = {{ meaning }}${% if not is_global %},
  which tends to $1$ at the origin{% elif kind == "slope" %}, so that $|{{ letter }}| < 1${% elif kind == "bend" %}, so that
  $0 <= {{ letter }} < 1${% elif kind == "positive" %}, with its limit $1$ where the denominator is zero, so that
  ${{ letter }} > 0${% elif kind == "fraction" %}, so that $0 < {{ letter }} < 1${% elif kind == "above-one" %}, so that
  ${{ letter }} > 1${% else %}, so that $|{{ letter }}| <= 1${% endif %}{{ "." if loop.last else "," }} {% endfor %}
  {% if is_leading %}Near the origin $V$ has the sign of the lowest terms of its Taylor series, {{ written }}, since these are positive
  except at the origin.{% else %}{% if is_completed %}Completing the square gives $V = {{ written }}$.
  {% else %}{{ "Then" if letters else "Next," }} {% if is_plain and is_evident %}$V${% else %}$V = {{ written }}${% endif %} is
  {% if is_square %}a square{% elif is_single %}a {{ "positive " if not weights }}multiple of a square{% else %}a {{ "weighted " if weights }}sum of squares{{ " with positive weights" if not weights }}{% endif %}.{% endif %}
  {% if weights %}The {{ "weights" if weights | length > 1 else "weight" }} {{ weights | series }} {{ "are" if weights | length > 1 else "is" }}
  {{ "positive" if are_positive else "never negative" }}{{ " near the origin" if is_varying }}.{% endif %}
  {{ "It vanishes" if is_square else "The square vanishes" if is_single else "The squares vanish together" }} only at the origin.{% endif %}
  So $V$ is positive definite{{ " near the origin" if not is_global }}.
direct-change: >-
  {% if held %}Take {{ held | series }} as zero.{% endif %}
  {% if discrete %}In one step $V$ changes by ${{ head }} = {{ rule }}$. Putting in the next state gives
  {% else %}By the chain rule, ${{ head }} = {{ rule }}$. Putting in the equations of motion gives{% endif %}
direct-falling: >-
  {% if is_zero %}So $V$ is constant along every motion, and {{ head }} is negative semidefinite.{% else %}
  {% for letter, meaning, kind in letters %}{{ "Write" if loop.first else "and" }} ${{ letter }} = {{ meaning }}${% if not is_global %},
  which tends to $1$ at the origin{% elif kind == "slope" %}, so that $|{{ letter }}| < 1${% elif kind == "bend" %}, so that
  $0 <= {{ letter }} < 1${% elif kind == "positive" %}, with its limit $1$ where the denominator is zero, so that
  ${{ letter }} > 0${% elif kind == "fraction" %}, so that $0 < {{ letter }} < 1${% elif kind == "above-one" %}, so that
  ${{ letter }} > 1${% else %}, so that $|{{ letter }}| <= 1${% endif %}{{ "." if loop.last else "," }} {% endfor %}
  {% if is_leading %}Near the origin {{ head }} has the sign of the lowest terms of its Taylor series, {{ written }}, which outweigh the rest.
  {% elif is_plain or (is_single and is_evident and not weights) %}{% if is_single %}This is never positive.{% else %}No term of {{ head }} is ever positive.{% endif %}
  {% elif not is_evident %}{{ "Completing the square gives" if is_completed else "Then" if letters else "To see its sign, write" }} ${{ head }} = {{ written }}$.{% endif %}
  {% if weights and not is_plain %}The {{ "factors" if weights | length > 1 else "factor" }} {{ weights | series }} {{ "are" if weights | length > 1 else "is" }}
  {{ "positive" if are_positive else "never negative" }}{{ " near the origin" if is_varying }}{% if is_varying and where %}, where {{ where }}{% endif %}
  {{- ", so no term is positive" if not (is_single or is_leading) }}.{% endif %}
  {% if is_definite and not (is_global or is_varying or is_leading) %}Near the origin it vanishes only at the origin itself, so {{ head }} is negative definite
  {%- elif is_definite %}{% if is_varying %}There {{ head }} vanishes{% elif is_single %}{% if weights and not is_plain %}Hence {{ head }}{% else %}It{% endif %} vanishes{% else %}The terms vanish together{% endif %} only at the origin,
  {% if is_varying or (is_single and weights and not is_plain) %}and so{% else %}so {{ head }}{% endif %} is negative definite{% else %}So {{ head }} is negative semidefinite{% endif %}{{ " near the origin" if not is_global and not (is_definite and is_varying) }}.{% endif %}
direct-lasalle: >-
  That proves stability. For more, use LaSalle's invariance principle: each motion {{ "that stays bounded" if is_global else "near the origin" }}
  tends to the largest invariant set in which ${{ head }} = 0$. In that set {{ zeros | series }}.
direct-stage: >-
  For {{ kept | series }} to stay at zero, {{ "their" if kept | length > 1 else "its" }}
  {{ "next value" if discrete else "derivative" }}{{ "s" if kept | length > 1 }} must vanish too, so by the equations of motion {{ moved | series }}.
  {% if solved %}{{ "That" if is_global else "Near the origin that" }} leaves only {{ solved | series }}.{% endif %}
direct-only-origin: So no motion can stay where ${{ head }} = 0$, except rest at the origin.
direct-invariant: >-
  {% if values %}Take {{ values | series }}.{% endif %}
  {% if surface %}But a motion that starts with {{ surface | series }} stays so, with a constant $V$.{% endif %}
  A motion that keeps a positive $V$ never tends to the origin, which is therefore not asymptotically stable{{ " for these values" if values }}.
direct-unbounded: >-
  These signs hold in the whole state space. And $V$ is radially unbounded: it grows without bound as the state does, in whatever direction,
  so every motion stays bounded.
direct-obstacle: >-
  {% if kind == "rest" %}The result is only local.{% elif kind in ("flat", "low", "rising") %}This $V$ gives only a local result.{% endif %}
  {% if values %}Nothing that is assumed rules out {{ values | series }}, so take {{ "these values" if values | length > 1 else "this value" }}.{% endif %}
  {% if kind == "offset" %}But $V(0) = {{ size }}$, whereas a Lyapunov function is zero at the origin. Subtract this constant and try again.
  {% elif kind == "rest" %}There is another equilibrium, with {{ place | series }}, from which the state never comes to the origin.
  {% elif kind == "flat" %}With {{ place | series }}, $V = {{ size }}$ stays bounded as {{ small }} grows, so $V$ is not radially unbounded.
  {% elif kind == "low" %}At {{ place | series }}, $V = {{ size }}$ is not positive.
  {% elif kind == "rising" %}At {{ place | series }}, ${{ head }} = {{ size }}$ is positive.
  {% else %}{% set function = "V" if kind == "indefinite" else head %}Approach the origin along {{ place | series }}, with a small
  ${{ small }} > 0$. There {% if is_exact %}${{ function }} = {{ size }}${% else %}${{ function }}$ has the leading term {{ size }}{% endif %}
  {%- if not is_zero %}, which is {{ "negative" if kind == "indefinite" else "positive" }}{% endif %}.
  {% if kind == "indefinite" %}So $V$ is not positive definite in any neighbourhood of the origin.
  {% else %}So {{ head }} is not negative semidefinite in any neighbourhood of the origin.{% endif %}{% endif %}
direct-repels: >-
  {% if is_leading %}Near the origin {{ head }} has the sign of the lowest terms of its Taylor series, {{ written }}.
  {% elif not is_evident %}To see its sign, write ${{ head }} = {{ written }}$.{% endif %}
  This is positive near the origin, except at the origin itself. So {{ head }} is positive definite there, as $V$ is.
direct-undecided: >-
  {% if said == "stable" %}Whether a motion other than rest can keep $V$ constant could not be decided, so a stronger verdict may hold.
  {% else %}Whether the hypotheses hold in the whole state space could not be decided, so the result may be global.{% endif %}
direct-verdict: >-
  {% if repels %}As a test of stability this $V$ is inconclusive. In fact the origin is unstable, by Lyapunov's instability theorem.
  {% elif said == "inconclusive" %}The test is inconclusive: this $V$ does not prove that the origin is stable.
  {% elif said == "stable" %}By Lyapunov's theorem, the origin is stable.
  {% elif said == "asymptotically stable" %}By {{ "LaSalle's principle" if by_lasalle else "Lyapunov's theorem" }}, the origin is (locally) asymptotically stable.
  {% else %}By {{ "LaSalle's principle" if by_lasalle else "Lyapunov's theorem" }}, the origin is globally asymptotically stable.{% endif %}
rubric-direct-positive: sign of $V$
rubric-direct-falling: sign of {{ "the change of $V$" if discrete else "the derivative of $V$" }}
rubric-direct-lasalle: set where $V$ does not fall
rubric-direct-only-origin: largest invariant set
rubric-direct-invariant: motion that keeps $V$ constant
rubric-direct-unbounded: growth of $V$ far from the origin
rubric-direct-repels: $V$ grows near the origin
rubric-direct-obstacle: why no stronger verdict follows
check-slip-no-chain-rule: Each partial derivative of $V$ must be multiplied by the rate of its state.
exam-slip-no-chain-rule: the partial derivatives not multiplied by the rates
check-slip-first-state-only: The chain rule has a term for every state, and only the first was taken.
exam-slip-first-state-only: only the first term of the chain rule
check-slip-no-difference: This is the next value of $V$; its present value must be subtracted.
exam-slip-no-difference: the present value of $V$ not subtracted
check-slip-derivative-for-difference: The chain rule is for continuous time. Here put the next state into $V$, and subtract $V$.
exam-slip-derivative-for-difference: the chain rule used in discrete time
