# What `check` says of a line. A key that ends in -hint stands in for the telling one under --hints.
check-step: "{{ step }}"
check-follows: Right, given line{{ "s" if lines | length > 1 }} {{ lines | series }}.
check-from-rounded: Right, given the rounding on line{{ "s" if lines | length > 1 }} {{ lines | series }}.
check-in-general: True in general; special values of the parameters give another value.
check-the-condition: This is the exact condition.
check-conditional: This depends on the parameters, and nothing says that it is assumed.
check-holds-if: It holds if and only if {{ condition }}.
check-model-equation: An equation of the model.
check-in-unknown-names: An equation in names that have no values yet.
check-of-unknown-matrices: It holds matrices whose entries are not given.
check-in-unknown-matrices: This step needs more than multiplying out, and the entries of its matrices are not given.
check-no-identity: The two sides are not the same formula. The step may rest on something that is not written here.
check-foreign: "It gets no value here: {{ reason }}."
check-code: Code that is not followed.
check-condition: A condition.
check-assumed: This is assumed for the lines that follow.
check-approximation: An approximation.
check-supposed-relation: It does not hold, but it is only supposed or wanted.
check-no-left-side: No left side was found for it.
check-one-piece: This is one piece of the sequence. The pieces are not put together.
check-of-words: Its left side is partly in words.
check-name-used-anew: This is not the {{ name }} of line {{ line }}, but the letter may have a new meaning.
check-other-kind: The two sides differ in kind or size, so one may be short for something else.
check-row-operations: The matrices differ, but row operations take one to the other.
check-half-turn: The sides differ by 180°. That is a slip, unless another branch of the arctangent is meant.
check-only-where-positive: >-
  This holds where {{ names | series }} {{ "are" if names | length > 1 else "is" }} positive. If that is meant, add a line
  such as: assume {{ names[0] }} > 0.
check-nearly-a-solution: This nearly solves the equation on line {{ line }}, but rounding does not explain the difference.
check-nearly-an-eigenvalue: This is near an eigenvalue of a matrix above, but rounding does not explain the difference.
check-is-consequence: This follows from the equations above.
check-is-transfer-function: This is the transfer function of the model above.
check-is-realization: The model has the transfer function above.
check-is-closed-loop: This is a transfer function of the loop above, closed by negative feedback.
check-is-characteristic: This is the characteristic equation of a matrix or a loop above.
check-is-transform: This and the function above are a Laplace transform pair.
check-is-resolvent: This is the resolvent of the matrix above.
check-is-transition: This is the state transition matrix of the matrix above.
check-is-eigenvector: This is an eigenvector of a matrix above.
check-is-chain-vector: This is the next vector of the Jordan chain.
check-is-modal-matrix: This takes a matrix above to its Jordan form.
check-is-similar: This is a canonical form of a matrix above.
check-is-companion: This is a companion matrix of the transfer function above.
check-is-row-reduced: Row operations take the matrix above to this one.
check-is-placing: This gain places the poles that are asked for above.
check-is-lyapunov: This solves the Lyapunov equation of the matrix above.
check-is-pole: This is a pole of the transfer function above.
check-is-zero: This is a zero of the transfer function above.
check-is-root: This is a root of the polynomial above.
check-is-coefficient: This is a coefficient of the polynomial above.
check-is-model-matrix: This is the matrix that the equations above give.
check-is-rewriting: This is another form of line {{ line }}.
check-is-gain-crossover: This is a gain crossover frequency of the loop above.
check-is-phase-crossover: This is a phase crossover frequency of the loop above.
check-is-phase-margin: This is the phase margin of the loop above.
check-is-gain-margin: This is the gain margin of the loop above.
check-is-limiting-gain: With this gain the loop above has poles on the imaginary axis.
check-is-error-constant: This is that error constant of the loop above.
check-is-steady-error: This is the steady-state error of the loop above.
check-is-centroid: The asymptotes of the root locus meet here.
check-is-nyquist-count: This is that count in Nyquist's criterion for the loop above.
check-is-second-order: This is what the second-order formula gives.
check-only-on-a-guess: "This does not hold as it was read, but that reading is a guess:"
check-guess-section: "{{ name }} is from line {{ line }}, which may belong to another problem."
check-guess-reused: "{{ name }} is from line {{ line }} in another part, and has had several values."
check-guess-other-data: the line may be about other data than that above.
check-wrong-matrix: The matrix {{ name }} of this model is not right.
check-denied: The sentence denies or questions this.
check-no-solution: This does not solve the differential equation on line {{ line }}.
check-guess-label: "{{ name }} was taken to be that of the matrix before it."
check-guess-model: "{{ name }} was taken from the state equation on line {{ line }}."
check-guess-steady-state: the line may leave out the terms that die away.
check-guess-after-slip: line {{ line }} also fails with these numbers, so the letters may have other values by now.
check-guess-to-solve: it may be an equation to solve, with new values for its letters.
check-guess-frequency: it may be meant at one frequency only.
check-guess-distant: "{{ name }} was last given a value on line {{ line }}, and may have another by now."
check-guess-changed: what {{ name }} was made of has changed since.
check-guess-definition: line {{ line }} can be read in more than one way.
check-guess-product: "{{ name }} may be one name, and not a product."
check-guess-function: the function {{ name }} is not known.
check-guess-step: "{{ name }} was taken for the step that the solution calls so."
check-guess-order: the letter n was taken for the number of states.
check-guess-order-of-roots: roots have no fixed order.
check-guess-derivative: the dot was taken for the derivative of the {{ name }} above.
check-guess-constant: "{{ name }} may or may not change with time."
check-guess-notation: "{{ name }} may mean something else."
check-guess-reading: it has a value only on an unusual reading.
check-guess-cut: the formula may go on outside its dollars.
check-guess-other-unit: the two sides may be in different units.
check-guess-approximation: the words round it speak of an approximation.
check-guess-running: the right side may go on calculating with the left one.
check-guess-point: s was taken to have the value that it was last given.
check-guess-branch: the sides may be one angle, on different branches.
check-guess-part: the right side may stand for only a part of the left one.
check-guess-rounded-step: the left side may have been cut short.
check-guess-new-data: the words before it speak of a change.
check-guess-wanted: it may be a specification that is yet to be met.
check-guess-unit: units were left out.
check-guess-words: words stand between this and the side before it.
check-table-row: A row of a Routh table.
check-wrong-row: This row does not follow from the two above it.
check-wrong-head-row: This row does not hold every second coefficient of the polynomial.
check-right-row: It should be {{ row }}.
check-range-too-wide: This allows values for which the conclusion fails.
check-range-too-narrow: This leaves out values for which the conclusion holds.
check-right-range: The exact condition is {{ condition }}.
check-right-option: >-
  {% if option | length > 1 %}The statement is {{ option }}.{% else %}The right option is ({{ option }}).{% endif %}
check-picked: the option picked
check-wrong-conclusion: This conclusion is false.
check-unnamed-step: >-
  {{ "the sketch" if "figure" in kind else "the table" if "table" in kind else "the conclusion" if "verdict" in kind or "result" in kind else
  "the solved equations" if "solved" in kind else "the equations" if "equations" in kind or "entries" in kind or
  "interpolation" in kind or "match" in kind else kind | replace("-", " ") }}
check-redefined: "{{ name }} gets a new value here."
check-in-unknowns: The answer is written in unknowns.
check-supposed: This value is supposed for the lines that follow.
check-being-solved: An equation to be solved for {{ unknown }}.
check-unreadable: "This could not be read: {{ reason }}."
check-undecided: "This could not be decided: {{ reason }}."
check-dash: "The dash may be a bullet or a minus sign, and the line holds only with a minus. Write a minus with no space after it."
check-too-slow: Checking this went past the time limit of {{ "%g" % seconds }} s.
check-not-understood: This statement is of a kind that could not be checked.
check-no-value: "This has no value: {{ reason }}."
check-no-value-hint: This has no value. Look for sizes that do not fit, or a division by zero.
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
check-wrong-size-hint: This is of the wrong size or kind.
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
check-only-solution: It gives ${{ unknown }} = {{ roots }}$.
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
  {% if in_cells %} Each line goes by its cell and its place in that.{% endif %}
  {% if homeless %} Some lines stand under no part; start each part with a heading such as "## name (a)".{% endif %}
  {% if total %} Score {{ total.score }} of {{ total.points }}.{% endif %}{% endif %}
check-joined: >-
  Each line goes by its file and its place in that: {% for x in names %}{{ loop.index }} is {{ x }}{{ ", " if not loop.last }}{% endfor %}.
check-unread: >-
  Not read: {{ names | join(", ") }}.
check-standing: >-
  {{ {"right": "right", "follows": "right, given an earlier slip", "implied": "not shown, but implied",
  "replaced": "credited for other working", "wrong": "wrong", "missing": "missing"}[standing] }}
check-other-slips: slips outside these steps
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
