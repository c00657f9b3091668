# What `check` says of a line. A key that ends in -hint stands in for the telling one under --hints.
check-step: "{{ step }}"
check-follows: Right, given line{{ "s" if lines | length > 1 }} {{ lines | series }}.
check-from-rounded: Right, given the rounding on line{{ "s" if lines | length > 1 }} {{ lines | series }}.
check-in-general: True in general; special values of the parameters give another value.
check-the-condition: This is the exact condition.
check-conditional: This depends on the parameters, and nothing says that it is assumed.
check-holds-if: It holds if and only if {{ condition }}.
check-model-equation: An equation of the model.
check-redefined: "{{ name }} gets a new value here."
check-in-unknowns: The answer is written in unknowns.
check-supposed: This value is supposed for the lines that follow.
check-fixes: This equation fixes {{ names | series }}.
check-being-solved: An equation to be solved for {{ unknown }}.
check-unreadable: "This could not be read: {{ reason }}."
check-undecided: "This could not be decided: {{ reason }}."
check-dash: "The dash may be a bullet or a minus sign, and the line holds only with a minus. Write a minus with no space after it."
check-too-slow: Checking this went past the time limit of {{ "%g" % seconds }} s.
check-not-understood: This statement is of a kind that could not be checked.
check-no-value: "This has no value: {{ reason }}."
check-false-relation: This relation does not hold.
check-left-is: "{{ head }} is {{ value.value }}."
check-right-value: "{% if named %}{{ head }} is{% else %}The left side is{% endif %} {{ value.value }}."
check-one-valid: One valid choice is {{ value.value }}.
check-misses-goal: >-
  This {{ head }} {{ {"place": "does not give the wanted poles",
  "canonical-form": "does not lead to the form asked for", "kalman-decomposition": "does not lead to the blocks asked for",
  "controllability": "is not a basis of the reachable subspace",
  "observability": "is not a basis of the unobservable subspace"}.get(task, "does not do what the part asks") }}.
check-wrong-size: This is {{ found }}, where {{ wanted }} is needed.
check-wrong-items-hint: The list is not the right one.
check-wrong-items: >-
  {% if extra.count %}{{ extra }} {{ "do" if extra.count > 1 else "does" }} not belong{{ ", and" if missing.count else "." }}{% endif %}
  {% if missing.count %}{{ missing }} {{ "are" if missing.count > 1 else "is" }} missing.{% endif %}
check-wrong-place-hint: >-
  Look at {% if kind == "entry" %}entry {{ place }}{% elif power %}the coefficient of {{ power }}{% else %}the constant
  term{% endif %}{% if others %}, and at {{ others }} more{% endif %}.
check-wrong-place: >-
  {% if kind == "entry" %}Entry {{ place }}{% elif power %}The coefficient of {{ power }}{% else %}The constant term{% endif %}
  should be {{ true_value }}, not {{ written }}{% if others %}, and {{ others }} more {{ "differs" if others == 1 else "differ" }}{% endif %}.
check-not-a-solution: This is not {{ "a solution of the equation on line " ~ line if line else "an eigenvalue" }}.
check-solutions-are: The {{ "solutions" if line else "eigenvalues" }} are {{ roots }}.
check-other-solutions: This equation does not have the solutions of the one on line {{ line }}.
check-slip-sign: A sign is wrong.
check-slip-transpose: A matrix was transposed where it should not be, or the other way round.
check-slip-order: The factors are in the wrong order; matrices do not commute.
check-slip-entrywise-power: The power was taken entry by entry, but it is a product of matrices.
check-slip-entrywise-exponential: The exponential was taken entry by entry, but it is a series of matrix powers.
check-slip-entrywise-inverse: Each entry was inverted, which does not invert the matrix.
check-slip-entrywise-product: The matrices were multiplied entry by entry, not row by column.
check-slip-adjugate-not-transposed: The matrix of cofactors was not transposed to give the adjugate.
check-slip-adjugate-not-divided: The adjugate was not divided by the determinant.
check-slip-inverse-for-T: The transformation and its inverse have changed places.
check-slip-feedback-sign: This belongs to the other sign of the feedback.
check-slip-reversed: The coefficients are in reversed order.
check-slip-missing-t: A repeated eigenvalue brings a term in $t e^(lambda t)$, and its factor $t$ is missing.
check-slip-riccati-root: This solves the Riccati equation, but it is a root that does not stabilize.
check-recognized: "Names recognized in {{ problem }} ({{ label }}):"
check-summary: >-
  {% if error %}Not checked: {{ error }}.{% else %}
  {% if wrong | length > 1 %}{{ wrong | length }} slips, on lines {{ wrong | series }}.{% elif wrong %}One slip, on line {{ wrong[0] }}.
  {% elif count %}No slip{{ " in what could be checked" if unchecked }}.{% else %}No statement was found to check.{% endif %}
  {% if unchecked %} Line{{ "s" if unchecked | length > 1 }} {{ unchecked | series }} could not be checked.{% endif %}
  {% if homeless %} Some lines stand under no part; start each part with a heading such as "## name (a)".{% endif %}
  {% if total %} Score {{ total.score }} of {{ total.points }}.{% endif %}{% endif %}
check-note: >-
  {{ error }}{% if missing %}missing: {{ missing | join(", ") }}{{ "; " if by_hand }}{% endif %}
  {% if by_hand %} to be read by hand: {{ by_hand | join(", ") }}{% endif %}
check-not-general: This does not hold for all such matrices.
check-counterexample: >-
  {% if values %}Take {{ values | series }}.{% endif %}
  {% if sides %}Then the left side is {{ sides[0].value }}, and the right side {{ sides[1].value }}.{% endif %}
check-no-proof: Neither a proof nor a counterexample was found. A smaller step may be decided.
check-no-inverse: >-
  Nothing says that {{ matrix }} has an inverse. {% if plain %}Declare it invertible.{% else %}Add a line that reads: assume
  {{ matrix }} is invertible.{% endif %}
check-sizes-misfit: >-
  The sizes do not fit: {% set first %}a matrix that is {{ shapes[0][0] }} by {{ shapes[0][1] }}{% endset %}
  {% if operation == "square" %}{{ first }} stands where a square one is needed.{% else %}{{ first }}
  {{ {"product": "cannot multiply", "sum": "cannot be added to, or equal,", "block": "stands in the place of"}[operation] }}
  one that is {{ shapes[1][0] }} by {{ shapes[1][1] }}.{% endif %}
