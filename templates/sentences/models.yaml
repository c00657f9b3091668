# Models: linearization, transfer functions, realizations, coordinates and sampling.
ask-linearize: >-
  Linearize, about {% if "near" in given %}the equilibrium {% if "at" in given %}with {{ point | series }} that is {% endif %}nearest to
  {{ guess | series }}{% elif "at" in given %}the equilibrium where {{ point | series }}{% else %}the origin{% endif %},
  {{ the_system }}{% if held %} the {{ "inputs" if held | length > 1 else "input" }} {{ held | series }} and{% endif %}
the-output-y: the output $y${{ "," if more else " and" }}
ask-equilibria: >-
  Find all equilibria{% if point %} with {{ point | series }}{% endif %}, and say what linearization shows of their
  {{ "kind and their" if states == 2 }} stability, for {{ the_system }}
ask-trackable-states: >-
  Find the trackable states, whose values do not affect the dynamics, and say whether one linear feedback can hold them at
  any wanted value, for {{ the_system }}
  {% if held %}the {{ "inputs" if held | length > 1 else "input" }} {{ held | series }} and{% endif %}
ask-transfer-function: Find the transfer function in lowest terms, its poles and zeros, and the DC gain of {{ the_system }}
ask-realize: >-
  Find a state-space model in {{ {"controllable": "controllable canonical", "observable": "observable canonical",
  "markov": "Markov", "modal": "modal"}[options.form] }} form for {{ the_system }}
ask-minimal: Find a minimal realization and the McMillan degree of {{ the_system }}
ask-transform: Write in the coordinates $z$ of ${{ options.coordinates }}$ {{ the_system }}
ask-discretize: >-
  Discretize, {{ {"zoh": "exactly for an input that is held between samples", "euler": "by Euler's forward difference",
  "backward": "by the backward difference", "matched": "by matching poles and zeros",
  "foh": "exactly for an input that runs straight from sample to sample (the triangle hold)",
  "tustin": "by Tustin's bilinear rule"}[options.method] }}{{ " prewarped at $omega_0$" if "prewarp" in given }}, at the sampling period $h$,
  {{ "and find the discrete transfer function of" if "D" in given or "G" in given }} {{ the_system }}

motion-states: >-
  {% if not named %}Take the state ${{ x }} = {{ state.value }}${% if held and not plain_input %} and the input $u = {{ held.value }}${% endif %}.{% endif %}
motion-right-sides: Write {{ function }} for the {{ "column of the right sides of the equations" if several else "right side of the equation" }} of motion.
rubric-motion-right-sides: The dynamics
motion-first-order: >-
  In first-order form the equations are ${{ rate }} = {{ function }}$, with
linearize-rest: >-
  At an equilibrium {{ "nothing changes from step to step" if discrete else "every derivative is zero" }}
  {%- if at_rest %}, so {{ at_rest | series }}{% endif %}.
  {% if solutions %}With the given values, the solutions{{ ", up to whole turns," if turns }} are {{ solutions | series }}.
  {{ "The nearest has" if "near" in given else "The question does not choose among them; take" }}
  {{ solved | series }}. So{% elif solved %}With the given values, {{ "there are several solutions; take" if several else "this holds for" }}
  {{ solved | series }}. So{% elif origin %}The origin meets this:{% else %}The given values meet this:{% endif %}
linearize-no-equilibrium: >-
  There is no such equilibrium. At one, {{ "nothing changes from step to step" if discrete else "every derivative is zero" }}
  {%- if at_rest %}, so {{ at_rest | series }}{% endif %}. {{ "With the given values" if "at" in given else "Here" if "near" in given else "At the origin" }}
  {% if broken is defined and broken %}the equation {{ broken[0] }} reads {{ broken[1] }}, which is false.
  {% elif needs is defined and unknowns %}that leaves {{ needs | series }}, with no real solution for {{ unknowns | series }}.
  {% else %}that needs {{ left | series }} to vanish, which {% if unknowns %}no real {{ unknowns | series }} can bring
  about{% else %}is not so{% endif %}.{% endif %}
  {% if nearby is defined and nearby %}The given values look rounded: there is an equilibrium close by, with {{ nearby | series }}. To linearize
  about it exactly, give {{ "these values" if nearby | length > 1 else "this value" }} under “near” in place of “at”.{% endif %}
linearize-jacobians: The partial derivatives are
linearize-at: At the equilibrium{% if where %}, where {{ where | series }},{% endif %} they give
linearize-outputs: The output is $y = {{ function }}$, with the derivatives
linearize-at-outputs: which at the equilibrium are
linearize-all-states: The output is the whole state,
linearize-meaning: >-
  To first order, the deviations $delta*{{ x }} = {{ x }} - {{ rest }}${% if driven %}, $delta*u = u - u_eq${% endif %} and
  $delta*y = y - y_eq$ obey {% set k = "(k)" if discrete else "" %}
  $delta*{{ rate }} = A delta*{{ now | default(x) }} {{ "+ B delta*u" ~ k if driven }}$ and
  $delta*y{{ k }} = C delta*{{ now | default(x) }} {{ "+ D delta*u" ~ k if driven }}$.{% if output is defined %} Here $y_eq = {{ output }}$.{% endif %}
linearize-check: >-
  {% if not explicit %}At this point $F = 0${% elif termwise is defined and termwise and not discrete %}At this point each term of $f$
  vanishes on its own{% elif discrete %}At this point the right sides give back {{ rest }}{% else %}At
  this point every right side is zero{% endif %}{% if sums %}, as {{ sums | series }}{% endif %}. So the linear model has no constant term.
linearize-implicit: >-
  The highest {{ "shifts" if discrete else "derivatives" }} $v = {{ tops }}$ have factors that vary, so it is shorter to
  linearize first and solve for them afterwards. The equations are $F = 0$, with
linearize-implicit-at: At the equilibrium the derivatives of $F$ by $v$, by the state and by any input are
linearize-implicit-solved: >-
  Small deviations obey $E delta*v + F_x delta*x {{ "+ F_u delta*u" if driven }} = 0$. Solving for $delta*v$ takes
linearize-implicit-rows: >-
  These are the rows of the highest {{ "shifts" if discrete else "derivatives" }}. In the other rows one state is the
  {{ "next value" if discrete else "derivative" }} of another:
equilibria-rest: >-
  At an equilibrium {{ "nothing changes from step to step" if discrete else "every derivative is zero" }}.
  {% if held %}With {{ held | series }} that{% else %}That{% endif %} leaves {{ at_rest | series }}.
  {% if turning %}An angle is taken in the range from $-pi$ to $pi$, since whole turns change nothing.{% endif %}
  {% if not worked %}{{ "There is no real solution." if not count else "The only real solution is" if count == 1 else "The real solutions are" }}{% endif %}
equilibria-factors: A product is zero when one of its factors is, so take one factor from each equation in every way.
equilibria-pairing: >-
  {% if evident %}One solution is {{ equations | series }}.{% else %}With {{ equations | series }},
  {% for point in points %}{{ "or else" if not loop.first else "the solution is" }} {{ point | series }}{{ "." if loop.last else "," }}
  {% else %}there is no real solution.{% endfor %}{% endif %}
equilibria-substituted: >-
  One equation gives {{ result }}{% if left %}, and putting this in leaves {{ left | series }}{% endif %}.
equilibria-factored: >-
  One of its factors must vanish: {{ zeros | series("or") }}.
equilibria-found: '{{ "So there is no real solution." if not count else "So the only equilibrium is" if count == 1 else "So the equilibria are" }}'
equilibria-in-general: >-
  That is for general values of the parameters; at special ones equilibria may merge or fill a curve.
  {% for point in points %}The point {{ point }} exists only if {{ where[loop.index0] }}. {% endfor %}
equilibria-jacobian: The Jacobian is
equilibria-at: At {{ point }} the linearization has
equilibria-by-table: Its roots are not plain to see, so test them by a table.
equilibria-slope: >-
  {% if discrete %}The size of this slope is {{ {"stable": "less than", "unstable": "more than"}.get(said, "exactly") }} $1$
  {%- else %}This slope is {{ {"stable": "negative", "unstable": "positive"}.get(said, "zero") }}{% endif %}, so
  {{ {"stable": "small deviations decay", "unstable": "small deviations grow"}.get(said, "the nonlinear terms decide") }}.
equilibria-modes: >-
  {% if triangular is defined and triangular %}It is triangular, so its eigenvalues are its diagonal entries:
  {% else %}{{ "Its eigenvalues are" if modes.count > 1 else "Its eigenvalue is" }}{% endif %}
  {% if modes.numeric %}about {{ modes.numeric }}{% else %}{{ "about " if modes.rounded }}{{ modes.value }}{% endif %}.
  {% if said == "stable" %}{{ {1: "It lies", 2: "Both lie"}.get(modes.count, "All lie") }} {{ "inside the unit circle" if discrete else "in the open left half-plane" }}.
  {% elif said == "unstable" %}{{ "It lies" if modes.count == 1 else {1: "One lies", 2: "Both lie" if modes.count == 2 else "Two lie"}.get(beyond | default(0), "At least one lies") }} {{ "outside the unit circle" if discrete else "in the open right half-plane" }}.
  {% elif said %}{{ {1: "It is not", 2: "Neither is"}.get(modes.count, "None is") }} unstable, but {{ "it lies" if modes.count == 1 else {1: "one lies", 2: "both lie" if modes.count == 2 else "two lie"}.get(on | default(0), "one or more lie") }} on the
  {{ "unit circle" if discrete else "imaginary axis" }}, where the nonlinear terms decide.{% endif %}
equilibria-verdicts: >-
  {% if not points %}There is no equilibrium.{% else %}By Lyapunov's indirect method,{% endif %}
  {% for point in points %}{% set word = said[loop.index0] %}
  {% if word == "stable" %}${{ point }} = {{ point.value }}$ is locally asymptotically stable
  {% elif word == "unstable" %}${{ point }} = {{ point.value }}$ is unstable
  {% elif word %}nothing follows for ${{ point }} = {{ point.value }}$, where the test is inconclusive
  {% else %}${{ point }} = {{ point.value }}$ is, locally, {{ verdicts[loop.index0].value }}{% endif %}
  {{ "." if loop.last else ";" }} {% endfor %}
equilibria-kind: >-
  The two {% if general %}have the sum {{ trace }} and the product {{ product }}, so they{% endif %}
  {% if said == "saddle" %}are real, {{ "with one inside the unit circle and one outside" if discrete else "with opposite signs" }}, which makes a saddle.
  {% elif said == "node" %}are real, {{ "on one side of the unit circle" if discrete else "with one sign" }}, which makes a node.
  {% elif said == "focus" %}form a complex pair off the {{ "unit circle" if discrete else "imaginary axis" }}, which makes a focus.
  {% elif said == "centre" %}form a complex pair on the {{ "unit circle" if discrete else "imaginary axis" }}, which makes a centre.
  {% elif said %}include {{ "$1$ or $-1$" if discrete else "$0$" }}, which is the degenerate case.
  {% else %}are real where the discriminant {{ gap }} is not negative.{% endif %}
  {% if general and once("sum-and-product") %}Two eigenvalues are both stable exactly when {% if discrete %}their product is less
  than $1$, and the size of their sum less than $1$ plus the product{% else %}their sum is negative and their product positive{% endif %}.{% endif %}
equilibria-kinds: >-
  By its linearization, {% for point in points %}{% set word = said[loop.index0] %}
  {{ point }} is {% if word in ("node", "focus") and stable[loop.index0] %}{{ "a stable" if stable[loop.index0] == "stable" else "an unstable" }} {{ word }}
  {%- elif word == "degenerate" %}degenerate{% elif word %}a {{ word }}{% else %}{{ kinds[loop.index0].value }}{% endif %}{{ "." if loop.last else ";" }}
  {% endfor %}{{ "The nonlinear terms may turn a centre into a focus." if "centre" in said }}
figure-phase-portrait: >-
  The phase portrait{{ ", with an arrow from each state towards the next" if discrete }}. A filled mark is a stable equilibrium.
label-separatrix: separatrices
label-stable-node: stable node
label-unstable-node: unstable node
label-stable-focus: stable focus
label-unstable-focus: unstable focus
label-saddle: saddle
label-centre: centre
label-degenerate: degenerate
rubric-equilibria-kinds: The kind of each equilibrium
rubric-equilibria-rest: The conditions for an equilibrium
trackable-dynamics: >-
  Shifting a state leaves the motion unchanged just when its column of the Jacobian is
  {{ "that of the identity matrix" if discrete else "zero" }} everywhere. Here
trackable-outputs: The shift must also move the output by a fixed vector, so its column must be constant in
trackable-state: >-
  {% set kept = "that of the identity" if discrete else "zero" %}
  Column {{ number }} {% if moves %}is not {{ kept }}, so the motion depends on {{ state }}.{% elif bends %}shows that the motion does not
  depend on {{ state }}, but the output is not linear in it.{% else %}is {{ kept }}{{ ", and constant for the output" if "outputs" in given }},
  so {{ state }} can be shifted.{% endif %}
trackable-verdict: >-
  {% if named %}The trackable {{ "states are" if named | length > 1 else "state is" }} {{ named | series }}, with
  {{ "indices" if named | length > 1 else "index" }} {{ indices.value }}.{% else %}No state is trackable in this way.{% endif %}
trackable-condition: >-
  {% if driven %}Shifting an equilibrium along these states gives another, {{ goal }}, with the same linearization. So one law
  $u = u_eq {{ "-" if negative else "+" }} K({{ x }} - {{ goal }})$ holds every such {{ goal }}, from starts near it, provided that
  $A {{ "-" if negative else "+" }} BK$ is stable.{% else %}The system has no input, so no feedback can move them.{% endif %}
trackable-untested: >-
  No equilibrium with a linearization was found near the origin, so whether such a $K$ exists is not tested here.
trackable-rest: To test for such a $K$, take the equilibrium
trackable-linearized: There the derivatives of the right side by the state and by the input are
trackable-controllable: >-
  The pair is controllable{{ " for general values of the parameters" if general }}, so such a $K$ exists. To reach a distant
  goal, move the setpoint there in small steps.
trackable-stabilizable: >-
  {{ "For general values of the parameters the" if general else "The" }} pair has the uncontrollable
  {{ "modes" if modes.count > 1 else "mode" }} {{ modes.value }}{% if stuck %}: to first order, the input cannot move {{ stuck | series("or") }}{% endif %}.
  {% if it.true %}{{ "They are" if modes.count > 1 else "It is" }} stable, so such a $K$ exists.
  {% elif it.false %}So at this equilibrium no $K$ makes the linearization asymptotically stable, and the condition fails.
  {% else %}Such a $K$ exists if and only if {{ it.value }}.{% endif %}
trackable-held: >-
  {{ "For general values of the parameters," if general }}
  {% if possible.false %}{{ "no" if general else "No" }} linear feedback stabilizes the linearization, so this design cannot hold the trackable states.
  {% else %}{{ "one" if general else "One" }} linear feedback holds the trackable states at any wanted value, from starts near
  it{% if not possible.true %}, provided that {{ possible.value }}{% endif %}.{% endif %}
rubric-trackable-state: A state tested

transfer-formula: >-
  The transfer function is ${{ head }} = {{ whole }}${% if once("resolvent") %}, and the inverse is the adjugate over
  the determinant{% endif %}.
transfer-diagonal: >-
  The transfer function is ${{ head }} = {{ whole }}$. As $A$ is diagonal, ${{ s }}I - A$ is inverted entry by entry, and each state gives one
  fraction, with its entries of $C$ and $B$ above:
transfer-pencil: Here
transfer-adjugate: >-
  {% if size == 2 and once("adjugate-of-two") %}For the adjugate, swap the diagonal entries and negate the other two:
  {% elif size != 2 and once("adjugate") %}The adjugate is the transposed matrix of cofactors:{% else %}The adjugate is{% endif %}
transfer-adjugate-column: Of the adjugate, only one product is needed,
transfer-common: >-
  The numerator and the determinant share the factor {{ factor }}, which cancels: the input does not move that part of the state,
  or the output does not show it.
transfer-result: Dividing{{ " and adding the feedthrough" if direct }} gives
transfer-direct: The transfer function is
transfer-cancelled: '{{ "The numerator is zero, so" if vanishes | default(false) else "Cancelling the common factors leaves" }}'
transfer-minors: >-
  The poles of a transfer matrix are the roots of the least common denominator of all its minors{{ ": its entries, and the larger ones" if larger }}.
transfer-minors-of-size: >-
  {% if not minors.count %}Every minor of order {{ size }} is zero.{% else %}Of order {{ size }}, the nonzero
  {{ "minors are" if minors.count > 1 else "minor is" }} {{ minors.value }}.{% endif %}
transfer-determinant: The only minor of order {{ size }} is the determinant,
transfer-pole-polynomial: So the monic pole polynomial is
transfer-zero-polynomial: >-
  The normal rank is {{ rank }}. Write the minors of that order over $p({{ s }})${% if numerators %}, which gives the
  {{ "numerators" if numerators | length > 1 else "numerator" }} {{ numerators | series }}{% endif %}. The zeros are the roots of the monic greatest common divisor
  of the numerators,
transfer-of-equations: >-
  {% if advanced %}Advance $k$ until no value is delayed.{% endif %}
  From rest, each {{ "shift" if discrete else "derivative" }} becomes a factor ${{ s }}$,
  {% if single %}so {{ single }}.{% else %}and the equations become $P({{ s }}) V({{ s }}) = Q({{ s }}) U({{ s }})$ for $v = {{ variables }}$, with{% endif %}
transfer-solved: >-
  {% if output %}The output is $Y({{ s }}) = {{ output }}$.{% endif %} So the transfer function{{ ", with the common factors cancelled," if cancels }} is
transfer-factors: In factors,
transfer-hidden: >-
  The {{ "eigenvalues" if modes.count > 1 else "eigenvalue" }} {{ modes.value }} of $A$ {{ "have" if modes.count > 1 else "has" }}
  cancelled, being uncontrollable or unobservable.
  {% if causes and causes[0].count %}Here $[{{ s }}I - A, B]$ loses rank at {{ causes[0].value }}, which the input cannot move.{% endif %}
  {% if causes and causes[1].count %}{{ "And" if causes[0].count else "Here" }} $[({{ s }}I - A); C]$ loses rank at {{ causes[1].value }}, which the output does not show.{% endif %}
transfer-roots: >-
  {{ "Nothing cancels, so it is in lowest terms." if lowest }}
  {% if poles.count %}The {{ "poles are" if poles.count > 1 else "pole is" }} {% if poles.numeric %}about {{ poles.numeric }}, as a root finder gives them{% else %}
  {{ "about " if poles.rounded }}{{ poles.value }}{% if poles.decimals %}, or about {{ poles.decimals }}{% endif %}{% endif %}.{% else %}There is no pole.{% endif %}
  {% if zeros.count %}The {{ "zeros are" if zeros.count > 1 else "zero is" }} {% if zeros.numeric %}about {{ zeros.numeric }}, as a root finder gives them{% else %}
  {{ "about " if zeros.rounded }}{{ zeros.value }}{% if zeros.decimals %}, or about {{ zeros.decimals }}{% endif %}{% endif %}.{% else %}There is no finite zero.{% endif %}
transfer-quadratic: The {{ kind }} solve {{ quadratic }}, whose discriminant is {{ claims[0] }}.
transfer-check: >-
  Under $u = 1$ the state $x = {{ state }}$ is at rest, since $A x + B = {{ "x" if discrete else "0" }}$, and its output
  $C x{{ " + D" if direct }} = {{ gain.value }}$ is the DC gain.
transfer-dc: The DC gain is
transfer-no-dc: There is no DC gain, since ${{ s }} = {{ 1 if discrete else 0 }}$ is a pole.
figure-pole-zero: The poles and zeros.
label-poles: poles
label-zeros: zeros

realize-transformed: >-
  From rest, each {{ "shift" if discrete else "derivative" }} becomes a factor ${{ s }}$,
  {% if single %}so {{ single }}. Call the two polynomials{% else %}and the equations become
  $P({{ s }}) V({{ s }}) = Q({{ s }}) U({{ s }})$ for $v = {{ variables }}$, with{% endif %}
realize-from-equations: So the transfer function is
realize-quotient: >-
  Dividing the numerator {{ "of entry (" ~ spot ~ ") " if spot }}by its denominator leaves the quotient
realize-improper: >-
  There is no such model. The quotient is not constant, so $G({{ s }})$ grows without bound for large
  ${{ s }}$, whereas $C({{ s }}I - A)^-1 B + D$ tends to $D$.
realize-split: >-
  {% if biproper %}For large ${{ s }}$ the transfer function tends to $D = {{ direct.value }}$. Split that off, and write{% else %}The
  transfer function is strictly proper, so $D = 0$. Write{% endif %}
  {% if several %}each {{ "row" if dual else "column" }} {{ "of the rest" if biproper }} as {{ above }} over its monic common denominator {{ below }}:
  {% else %}{{ "the rest" if biproper else "it" }} as $b({{ s }})/a({{ s }})$ with a monic denominator:{% endif %}
realize-constant: A constant gain needs no state, so the model is $y = Du$ with
realize-markov: >-
  The Markov parameters are the coefficients of ${{ s }}^-1$, ${{ s }}^-2$ and so on in the series of $b({{ s }})/a({{ s }})$. Long division gives
realize-companion: >-
  {% set line = "column" if options.form == "observable" else "row" %}
  {{ "Each " ~ ("input" if options.form == "controllable" else "output") ~ " gets a block of its own." if several }}
  The coefficients of {{ below }}, negated and from the {{ "highest power down" if top else "lowest power up" }}, fill the
  {{ "first" if top else "last" }} {{ line }} of {{ "its block of" if several }} $A$, and
  {% if options.form == "markov" %}the Markov parameters fill $B${% else %}those of {{ above }} fill
  ${{ "C" if options.form == "controllable" else "B" }}$ in the same order{% endif %}:
realize-one-state: >-
  With one state, $A$ is the root of {{ below }}. {% if options.form in ("controllable", "modal") %}Take $B = 1$, and then $C$ is{% else %}Take $C = 1$,
  and then $B$ is{% endif %} the constant {{ above }}:
realize-residue: >-
  {% if first %}Take partial fractions, covering up the factor of each pole in turn and putting the pole in the rest.{% endif %}
  At {{ pole }}{% if repeated %}, for the power {{ order }},{% endif %} the coefficient is {{ equation }}
  {{- ", and the conjugate pole has the conjugate one" if paired }}.
realize-fractions: Thus
realize-modal: >-
  Each fraction gets a state, and its coefficient goes into $C$.
  {{ "A repeated pole gives a Jordan block, driven at its last state." if chained }}
  {% if paired %}A pair $sigma ± j omega$ with the coefficient $r$ gives a real block of two states, with $-2 Im(r)$ and $2 Re(r)$ in $C$.{% endif %}
realize-check: >-
  {% if displayed is defined %}The model gives back the transfer function:{% else %}Multiplying out $C({{ s }}I - A)^-1 B + D$ gives back
  $G({{ s }})$.{% endif %}
valid-realize: >-
  {% if options.form == "modal" %}The blocks may come in any order, and a factor may move between a row of $B$ and its column of $C$.{% endif %}

minimal-plan: >-
  A model is minimal exactly when it is controllable and observable. So keep the reachable part, and of that the observable part.
minimal-full: Thus{{ " in general" if varies is defined and varies }} {{ "all of it is observable" if dual else "every state is reachable" }}, and nothing is removed here.
minimal-one-state: A single state is {{ "observable" if dual else "reachable" }} unless {{ own }} is zero. Here it is not, so nothing is removed.
minimal-nothing: So nothing is {{ "observable" if dual else "reachable" }}, and no state is left.
minimal-basis: >-
  {% if dual %}The output shows only the combinations $Ux$ of the states, where the rows of $U$ span those of this matrix:
  {% else %}The state stays in the span of these columns, of which a basis is{% endif %}
minimal-image: '{% if dual %}The new state $Ux$ moves by{% else %}With $x = V xbar$ the state moves by{% endif %}'
minimal-coordinates: >-
  Writing {{ "rows in terms of those of" if dual else "columns in terms of those of" }} ${{ "U" if dual else "V" }}$ solves {{ claims[0] }} and {{ own }}:
minimal-factors: >-
  {% if cancels %}Factor the numerator and the denominator, and cancel what they share:{% else %}The numerator and the denominator share no factor,{% endif %}
minimal-order: In lowest terms the denominator has degree {{ order }}, and a minimal model has just that many states.
minimal-companion: >-
  A minimal model is unique only up to its coordinates. The controllable canonical form of this fraction is just as right,
minimal-from-first: >-
  The model above is in controllable canonical form, so every state is reachable. The surplus must be unobservable, and
  is removed by keeping what the output shows.
minimal-first-order: >-
  One state gives $G({{ s }}) = c b/({{ s }} - a){{ " + d" if direct }}$, so $a$ is the pole and the product $c b$ is its residue.
  {% if residue is defined %}Any two numbers with the product {{ residue }} will do, such as $b = {{ b }}$ and $c = {{ c }}$.{% endif %}
minimal-verdict: >-
  {% set model = "The realization with " ~ states ~ (" states" if states > 1 else " state") if realized else "The model" %}
  {% if already.true %}{{ model }} is minimal as it stands, with McMillan degree {{ degree.value }}.
  {% elif already.false and not degree.varies %}{{ model }} is not minimal. Its McMillan degree is {{ degree.value }}, and a minimal one is
  {% elif already.false %}{{ model }} is never minimal. Its McMillan degree is {{ degree.value }}. In general a minimal one is
  {% else %}{{ model }} is minimal if {{ already.value }}. Its McMillan degree is {{ degree.value }}. In general a minimal one is{% endif %}
minimal-check: >-
  {% if uncancelled is defined %}The given model has {{ uncancelled }}. Cancelling{{ " and adding $D$" if direct }} leaves the transfer function of the
  new one,{% else %}Both models have the transfer function{% endif %}
valid-minimal: Any model with this many states and the same transfer function is right.

transform-plan: >-
  {% set forward = options.coordinates == "x = Tz" %}
  Put ${{ "x = Tz" if forward else "x = T^-1 z" }}$ into the model, and multiply the state equation by
  ${{ "T^-1" if forward else "T" }}$ from the left to solve it for ${{ "z(k + 1)" if discrete else "zdot" }}$.

discretize-constant: A constant gain acts on samples as it does on signals.
discretize-held: >-
  {% if driven %}The input is constant over a period, so $x(k + 1) = A_d x(k) + B_d u(k)$ with $A_d = e^(A h)$ and
  $B_d = {{ held }}$.{% else %}Over one period the state moves by $A_d = e^(A h)$.{% endif %}
discretize-no-transfer: >-
  The transfer function is $C_d (zI - A_d)^-1 B_d + D_d$. It is not multiplied out, since the eigenvalues have no closed
  form in the parameters; give these values to get it.
discretize-flow: At $t = h$ this is
discretize-integrand: For the input,
discretize-output: The output is only sampled, so its matrices stay as they are,
discretize-coefficients: with the coefficients
discretize-euler: Replace $xdot$ by the difference $(x(k + 1) - x(k))/h$. Then
discretize-tustin: >-
  Tustin's rule integrates by trapezoids, which replaces $s$ by $(2/h) (z - 1)/(z + 1)$. Solving for the next state needs the inverse $M$ of
discretize-singular: There is no such model. This matrix is singular, since $2/h$ is an eigenvalue of $A$, and the rule sends that pole to infinity.
discretize-substituted: >-
  Putting $s = {{ rule }}$ into $G(s) = {{ continuous }}$ gives the same function:
discretize-poles: So {{ claims[0] }}.
discretize-dc-gain: >-
  A hold passes a constant input unchanged, so the DC gain must be kept. Indeed at $z = 1$ this $G_d$ is {{ gain }},
  and so is $G(0) = D - C A^-1 B$.
discretize-tustin-model: With the state $(I - (h/2) A) x - (h/2) Bu$, the model is
discretize-backward: >-
  Replace $xdot$ by the backward difference $(x(k) - x(k - 1))/h$. Solving for the new state needs the inverse $M$ of
discretize-backward-model: With the previous state $x(k - 1)$ as the state of the model,
sampled-plant: The transfer function is
sampled-warped: >-
  Tustin's rule distorts the frequency axis. It is exact at $omega_0$ if its factor $2/h$ is replaced by
sampled-period: That is the usual rule with the period
sampled-tustin: Solving for the next state needs the inverse $M$ of
sampled-tustin-model: With the state $(I - ({{ step }}/2) A) x - ({{ step }}/2) Bu$, the model is
sampled-singular: There is no such model. This matrix is singular, since the rule sends an eigenvalue of $A$ to infinity.
sampled-triangle: >-
  The input runs straight from $u(k)$ to $u(k + 1)$, so $x(k + 1) = A_d x(k) + Gamma_1 u(k) + Gamma_2 (u(k + 1) - u(k))$
  with $A_d = e^(A h)$.
sampled-effects: The level of the input and its rise act through
sampled-triangle-model: Taking $x - Gamma_2 u$ as the state removes $u(k + 1)$, and leaves
sampled-whole-delay: >-
  The dead time is $T_d = {{ count if count > 1 }} h$, a whole number of periods, so it becomes the factor $z^(-{{ count }})$.
sampled-split-delay: >-
  The dead time is no whole number of periods. Treat it as a delay of {{ count }} {{ "periods" if count > 1 else "period" }}, which is the
  factor $z^(-{{ count }})$, together with an advance by
sampled-hold: >-
  {% if options.method == "zoh" %}The hold turns each sample into a step, less the same step one period later.
  {% else %}The hold turns each sample into a triangle, which is the second difference of a ramp, over $h$.{% endif %}
  So ${{ head }} = {{ whole }}$, where {{ sampled }} is the $z$-transform of the samples{% if ahead %}, each taken {{ ahead }} later,{% endif %}
  of the {{ "step" if options.method == "zoh" else "ramp" }} response{{ " without the dead time" if "delay" in given }}. That response has the Laplace transform
sampled-table: >-
  {% if has_pair and once("sampled-waves") %}With $r = e^(-alpha h)$, the samples of $e^(-alpha t) cos(omega t)$ and $e^(-alpha t) sin(omega t)$ have the
  $z$-transforms $z*(z - r cos(omega h))$ and $z r sin(omega h)$, each over $z^2 - 2 r z cos(omega h) + r^2$.{% endif %}
  {% if has_pair and ahead %}For the advance, expand the sine and the cosine of the sum first.{% endif %}
  Put in $t = {{ time }}$, and look up the $z$-transform of each term:
sampled-sum: By linearity,
sampled-held: >-
  Multiply by the factor of the hold, and put the terms over one denominator:
sampled-by-machine: >-
  The poles have no closed form, so the table of transforms is of no use by hand. The exact samples of the response behind the hold give
sampled-rule: >-
  {{ "The rule then" if "prewarp" in given else {"euler": "Euler's forward difference", "backward": "The backward difference",
  "tustin": "Tustin's rule integrates by trapezoids, which"}[options.method] }} replaces $s$ by
  {% if is_filled %}${{ rule }} = {{ put }}${% else %}{{ put }}{% endif %}.
sampled-substituted: >-
  Put this in, clear the inner fractions, and multiply out{{ ", with the factor for the dead time in front" if "delay" in given }}:
sampled-not-causal: The numerator has the higher degree, so this needs future inputs and cannot be run as it is.
sampled-moved: >-
  {% if once("matching") %}Each pole and each zero is moved from $s$ to $z = e^(s h)$.{% endif %}
  The {{ kind if roots.count > 1 else kind[:-1] }} {{ roots.value }} {{ "go" if roots.count > 1 else "goes" }} to
sampled-moved-together: >-
  The {{ kind }}, {% if roots.numeric %}about {{ roots.numeric }}{% else %}{{ roots.value }}{% endif %}, are moved to $z = e^(s h)$. These are the roots of
sampled-gain: >-
  No zeros are added, so ${{ head }} = {{ shape }}${{ ", apart from the dead time" if "delay" in given }}.
  {% if excess %}With a {{ "pole" if excess > 0 else "zero" }} at $s = 0$ the DC gain fixes nothing, so match the gains at low frequencies, where
  {{ plant }} is close to {{ low }} and $z - 1$ to $h s$. That needs
  {% else %}The DC gain is {{ low }}, and at $z = 1$ this has the same value for{% endif %}
sampled-matched: So
sampled-entries: >-
  {% if rule %}Put $s = {{ rule }}$ into each entry.{% else %}Sample the response of each entry behind the hold, at the times $t = k h - T_d$.{% endif %}
  {% if count %}The dead time brings in the factor $z^(-{{ count }})$, so{% else %}This gives{% endif %}
sampled-poles: >-
  {% if source is defined %}The poles of the given system are the roots of {{ source }}.{% endif %}
  {{ "The rule" if is_rule else "Sampling" }} takes each pole ${{ letter }}$ to {{ image }}. So
  the {{ "poles" if poles.count > 1 else "pole" }} {{ poles.value }} {{ "go" if poles.count > 1 else "goes" }} to
sampled-poles-lost: A stable pole has become one that is not inside the unit circle, so this period is too long for the forward difference.
sampled-dc-gain: >-
  A constant input is the same before and after sampling, so the DC gain must be kept. Indeed at $z = 1$ this $G_d$ is {{ gain }},
  and so is $G(0)$.
figure-sampled-poles: The poles in the $s$-plane, and where they go in the $z$-plane. The stable regions are shaded.
rubric-sampled-whole-delay: The dead time in periods
rubric-sampled-table: The $z$-transform of each term
rubric-sampled-rule: The substitution for $s$
check-slip-no-hold: The factor of the hold was left out.
exam-slip-no-hold: the factor of the hold left out
check-slip-no-dead-time: The power of $z$ for the dead time was left out.
exam-slip-no-dead-time: the dead time left out
check-slip-other-difference: The forward difference is $(z - 1)/h$ and the backward one $(z - 1)/(h z)$; this is the other one.
exam-slip-other-difference: forward and backward differences exchanged
check-slip-no-factor-two: Tustin's rule has the factor $2/h$, not $1/h$.
exam-slip-no-factor-two: the factor 2 of Tustin's rule left out
check-slip-not-prewarped: This is Tustin's rule without the prewarping.
exam-slip-not-prewarped: no prewarping
check-slip-gain-not-matched: The factor in front of $G(s)$ does not carry over; choose it so that the DC gains agree.
exam-slip-gain-not-matched: the gain not matched

check-slip-no-feedthrough: The feedthrough $D$ was left out.
exam-slip-no-feedthrough: the feedthrough left out
check-slip-no-split: The constant part $D$ must be split off before the numerator is read.
exam-slip-no-split: the constant part not split off
check-slip-euler: This is Euler's approximation, not the exact model.
exam-slip-euler: Euler's approximation in place of the exact model
check-slip-not-integrated: The held input acts during the whole period, so $e^(At) B$ must be integrated.
exam-slip-not-integrated: the input matrix not integrated over the period
check-slip-no-identity: The present state was left out; the new matrix is $I + h A$.
exam-slip-no-identity: the identity left out
