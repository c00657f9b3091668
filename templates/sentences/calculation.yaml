# An author's own calculation.
ask-calculate: >-
  {% if asked %}Find {{ "all " if every }}{{ asked | series }}{% else %}Show that {{ claims | series }}{% endif %}{% if meanings %}, where
  {{ meanings | series }}{% endif %}{% if has_data %}, given{% elif runs_on %}, for{% else %}.{% endif %}
ask-true-false: >-
  Decide whether {{ claims | series }}{% if meanings %}, where {{ meanings | series }}{% endif %}{% if has_data %},
  given{% elif runs_on %}, for{% else %}.{% endif %}
ask-earlier-truth: For part ({{ label }}), decide {{ name }}.
claim-holds: So {{ statement }}.
claim-true: >-
  The claim is true{% if source %}, as part ({{ source }}) found.{% else %}: {{ statement }}.{% endif %}
claim-false: >-
  The claim is false{% if source %}, as part ({{ source }}) found.{% else %}. {% if point %}At {{ point | series }} the{% else %}The{% endif %}
  left side is {{ sides[0].value }}, and the right side is {{ sides[1].value }}.{% endif %}
general-assumed: Assume that
general-defined: Write
general-step: Multiplying out, with what is assumed, gives
rubric-claim-holds: The claim, shown
rubric-in-general: A step of the proof
own-hence: So
own-operand: Write
own-adjugate: The adjugate is the transposed matrix of cofactors,
own-common-divisor: The factors that they all share give
own-factors: In factors,
own-roots: "{{ 'The roots are' if it.count > 1 else 'The root is' }}"
own-from-roots: The polynomial with these roots is
own-convolution: The lists are the coefficients of two polynomials, whose product is
own-norm: The 2-norm is the largest singular value,
own-lyapunov: The Lyapunov equation is {{ sides }}.
own-riccati: >-
  The Riccati equation has the state matrix {{ A }}, the input matrix {{ B }} and the weights {{ Q }} and {{ R }}.
own-at: At {{ point }},
own-riccati-named: Its stabilizing solution comes from the stable eigenvectors of its Hamiltonian.
own-recalled: From part ({{ label }}),
own-minors: By Sylvester's test, the leading minors of {{ matrix }} decide. They are
own-integrand: The integrand is
own-antiderivative: An antiderivative is
own-closed-loop: The closed loop is
own-gain: The gain is then
figure-own-curve: "{{ function }}."
figure-own-bode: The Bode plot of {{ function }}.

# Solving equations.
solve-equations: >-
  To find {{ unknowns | series }}{% if narrowing %} with {{ narrowing | series }}{% endif %}, solve
solve-scalar: >-
  {% if powers %}Matching the powers of the variable gives{% elif entries %}Entry by entry this reads{% elif angles %}The
  tangent of both sides gives{% elif parts %}The
  real and imaginary parts give{% else %}Undoing the outer function gives{% endif %}
solve-logarithm: Taking logarithms,
solve-modulus: Squaring both sides gives
solve-cleared: Clearing the denominator gives
solve-gathered: That is,
solve-squared: Squaring, to remove the root, gives
solve-factored: In factors,
solve-quadratic: By the quadratic formula,
solve-matrix: These are the linear equations {{ shape }}, with
solve-inverted: So
solve-expressed: "{{ 'One of them gives' if first else 'Another then gives' }}"
solve-reduced: "{{ 'One of them holds a single unknown,' if first else 'Putting that in leaves' }}"
solve-result: >-
  {% if dropped %}Since {{ dropped | series }} {{ "are" if dropped | length > 1 else "is" }} ruled out,{% elif several %}The real solutions{{
  ", in matching order," if paired }} are{% else %}So{% endif %}
range-wanted: We need
range-factored: With everything on the left, and in factors,
range-found: >-
  {% if always %}This holds for all values.{% elif never %}No value meets this.{% else %}This holds exactly when
  {{ condition }}.{% endif %}

# Transforms.
resolvent-row: Take the entry {{ it }}.
fractions-wanted: >-
  {{ "The entries of the table have a factor $z$ above the line, so divide by $z$ first. " if over_z | default(false) }}In partial fractions,{{ " with the roots of the denominator found numerically," if numerical | default(false) }}
fractions-covered: >-
  To find a coefficient, cover up its factor and put in the pole{{
  ". For each lower power of a repeated factor, differentiate once more" if repeated }}{{
  ". At a rounded pole it is shorter to divide the numerator by the derivative of the denominator" if sloped | default(false) }}:
fractions-pair: >-
  {% if again | default(false) %}In the same way,{% else %}
  For a coefficient ${{ real }} + j {{ imaginary }}$ at a pole $sigma + j omega$, the two conjugate fractions add up to
  $(2 {{ real }} ({{ variable }} - sigma) - 2 {{ imaginary }} omega)/(({{ variable }} - sigma)^2 + omega^2)$.
  {% if vanishing | default("") %}Here ${{ real if vanishing == "real" else imaginary }} = 0$, so{% else %}Here{% endif %}{% endif %}
fractions-double-pair: >-
  For a coefficient ${{ real }} + j {{ imaginary }}$ at a double pole $sigma + j omega$, the two conjugate fractions add up to
  $(2 {{ real }} ((s - sigma)^2 - omega^2) - 4 {{ imaginary }} omega (s - sigma))/((s - sigma)^2 + omega^2)^2$.
  {% if vanishing %}Here ${{ real if vanishing == "real" else imaginary }} = 0$, so{% else %}Here{% endif %}
table-polar: >-
  For poles $sigma ± j omega$ with the radius $rho$ and the angle $theta$, the table turns $z (z - sigma)/((z - sigma)^2 + omega^2)$ into
  $rho^k cos(theta k)$, and $omega z/((z - sigma)^2 + omega^2)$ into $rho^k sin(theta k)$. With $sigma = {{ sigma }}$ and $omega = {{ omega }}$,
entry-by-entry: Take the entries one at a time.
fractions-found: >-
  {% if squared %}Completing the square gives{% elif stepped %}Multiplying by {{ variable }} again gives{% else %}So{% endif %}
fractions-named: >-
  A simple pole $lambda$ gives its coefficient times ${{ "lambda^k" if stepped else "e^(lambda t)" }}$, and two conjugate
  terms add up to twice their real part.
table-pair: From the table of transforms,
table-pairs: From the table of transforms,
inverse-sum: By linearity, for {{ since }},
transform-sum: By linearity,
held-step: The hold turns a pulse into the difference of two steps, so start from the transform of the step response,
held-samples: At the sampling times $t = {{ time }}$ this is
held-result: The difference of the two steps brings in the factor $1 - z^-1$, so
rubric-fractions-found: Partial fractions
rubric-table-pairs: Pairs from the table

# Subspaces and singular values.
echelon-form: '{{ "The matrix is in reduced echelon form already," if already else "So" }}'
null-space: >-
  {% if not free %}Every column has a pivot, so the null space of {{ matrix }} holds only the zero vector.{% else %}{% if rows %}The
  rows read {{ rows | series }}, with {{ free | series }} free. {% endif %}So a basis of the null space is{% endif %}
column-space-rows: The columns of {{ matrix }} are the rows of
column-space: A basis of the span of the columns of {{ matrix }} is
gram-schmidt: >-
  Apply Gram–Schmidt to the columns of {{ matrix }}{% if skipped %}, leaving out those that depend on earlier ones{% endif %}:
gram-schmidt-projected: From each, take away its projections on the earlier ones,
gram-schmidt-lengths: Their lengths are
gram-schmidt-scaled: Dividing each by its length gives
augmented: Set the right side beside the matrix,
augmented-read: The equations agree, and the last column holds the solution,
pseudoinverse-full: The {{ "columns" if tall else "rows" }} are independent, so the pseudoinverse needs only the inverse of
pseudoinverse-factors: >-
  The pivot {{ "column" if single else "columns" }} of {{ matrix }} and the nonzero {{ "row" if single else "rows" }} of its echelon form are factors of full rank
  whose product is {{ matrix }},
pseudoinverse-core: With such factors the pseudoinverse is {{ formula }}, where
singular-gram: The singular values of {{ matrix }} are the square roots of the eigenvalues of
singular-values: Their square roots, in falling order, are
