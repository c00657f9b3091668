# Stability, the tables of Routh and Jury, and PID control.
ask-stability: >-
  Decide the internal {{ "and the BIBO" if "B" in given and "C" in given }} stability of {{ the_system }}
ask-routh: >-
  Use Routh's table to {% if free %}find the values of {{ free | series }} that give stability{% else %}test stability,
  and to count the unstable roots and those on the boundary{% endif %}, for
  {% if "polynomial" in given %}{{ polynomial }}.{% else %}{{ the_system }}{% endif %}
ask-jury: >-
  Use Jury's table to {% if free %}find the values of {{ free | series }} that give stability{% else %}test stability,
  and to count the unstable roots and those on the boundary{% endif %}, for
  {% if "polynomial" in given %}{{ polynomial }}.{% else %}{{ the_system }}{% endif %}
ask-pid: >-
  {% if "poles" in given %}Find the {{ options.terms | upper }} gains that put the closed-loop poles at
  {{ poles }}{% elif "polynomial" in given %}Find the {{ options.terms | upper }} gains that give the closed loop the
  characteristic polynomial {{ polynomial }}{% else %}Find the characteristic polynomial of the loop under {{ ["kp", "ki", "kd"] | reject("in", implied) | map("last") | join | upper or "PID" }} control,
  and decide its stability{% endif %}{{ ", then give the sampled controller" if "h" in given }}, for {{ the_system }}
figure-roots: >-
  The roots of the characteristic polynomial. Stable ones lie
  {{ "inside the unit circle" if discrete else "to the left of the imaginary axis" }}.
label-roots: roots

polynomial-roots: >-
  {{ "Its only root is" if roots.count == 1 else "Its roots are" }}
  {% if mixed is defined and mixed and roots.roughly %}about {{ roots.roughly }}{% else %}{{ "about " if roots.rounded }}{{ roots.value }}{% endif %}.
root-size: >-
  {% if alone %}Their product{% else %}The product of the roots of {{ factor }}{% endif %} is {{ square }}, so {{ size }}.
root-decimals: >-
  {% if not roots.rounded %}{% if alone %}That is,{% else %}The roots of {{ factor }} are{% endif %} {{ pair | series }}.{% endif %}
polynomial-crossings: >-
  A table of this order would have long polynomials in {{ gain }} for entries. But the polynomial has the form
  $p_0 + {{ gain }} p_1$, so a root meets the {{ "unit circle" if discrete else "imaginary axis" }} only where $-p_0/p_1$ is real
  there, and equal to {{ gain }}. Between these values no root can cross, and one value decides each interval.
polynomial-stable: >-
  {% set region = "inside the unit circle" if discrete else "in the open left half-plane" %}
  {% if bound is not defined %}{% if it.true %}All{% elif it.false %}Not all{% else %}Exactly when {{ it.value }}, all{% endif %} roots lie {{ region }}.
  {% elif it.true or it.false %}{{ "The pole" if of_system is defined else "The root" }} {{ "lies" if it.true else "does not lie" }} {{ region }}.
  {% else %}{{ "The pole" if of_system is defined else "The root" }} lies {{ region }} exactly when {{ bound }}, that is, when {{ it.value }}.{% endif %}
polynomial-verdict: >-
  The polynomial is {% if it.true %}stable{% elif it.false %}not stable{% if letters is defined and letters %}, whatever
  the {{ "values" if letters | length > 1 else "value" }} of {{ letters | series }}{% endif %}{% else %}stable exactly when
  {{ parts | series if parts is defined and parts else it.value }}{{ " (rounded)" if it.rounded }}{% endif %}{% if counts and it.false %}: it has
  {{ {0: "no root", 1: "one root", 2: "two roots"}.get(counts[0], counts[0] ~ " roots") }} {{ "outside the unit circle" if discrete else "in the open right half-plane" }},
  and {{ {0: "none", 1: "one", 2: "two"}.get(counts[1], counts[1]) }} on {{ "it" if discrete else "the imaginary axis" }}{% endif %}.
table-monic: Dividing by the leading coefficient leaves the roots as they are.
table-column: >-
  {% if not regular %}A zero arose in the first column, which rules out stability.
  {% elif not needs %}Every entry that leads a {{ "labelled" if discrete }} row is positive.
  {% else %}For stability, every entry that leads a {{ "labelled" if discrete }} row must be
  positive{% if never %}, but {{ entries[0] }} is not.{% elif single %}.{% else %}: {{ needs | series }}.{% endif %}{% endif %}
table-roots: The factor {{ factor }} changes sign at its roots {% if formula %}{{ formula }}, that is {% endif %}{{ "about " if roots.rounded }}{{ roots }}.
table-range: >-
  {% if only %}Here {{ need }}{% if not plain %} holds for {{ it.value }}{% else %} is needed{% endif %}.
  {% elif first and plain %}First, {{ need }}.{% else %}{{ "First," if first else "Then" }} {{ need }}
  {% if idle %}adds nothing{% elif it.false %}leaves no value{% else %}{{ "holds for" if first else "leaves" }}
  {{ it.value }}{% endif %}.{% endif %}

routh-rule: >-
  The coefficients fill the first two rows of Routh's table in turn.{% if long and once("routh-rule") %} Each further
  entry comes from the two rows above it: cross-multiply their first column with the column to its right, and divide by
  the first entry of the row just above.{% elif long %} The further entries follow by Routh's rule.
  {%- elif quadratic is defined and quadratic %} For a quadratic, the last row just repeats the constant term.{% endif %}
routh-zero-row: >-
  The row of {{ row }} is zero. It is replaced by the coefficients of the derivative of the auxiliary polynomial, which is
  read from the row above:
routh-zero-pivot: >-
  The row of {{ row }} is {{ entries.value }}, which starts with zero. Multiplying its polynomial by {{ factor }}, which is
  positive on the imaginary axis, changes no count of roots. The row becomes {{ moved.value }}.
routh-resumed: With these coefficients in that row, Routh's rule goes on,
routh-table: The table is
routh-epsilon: >-
  The row of {{ row }} starts with zero, but is not all zero. Put a small {{ epsilon }} above zero in its place, and go on.
routh-small: For small {{ epsilon }}, {{ entry }} has the sign of {{ leading }}.
routh-signs: >-
  {% if epsilon %}As {{ epsilon }} falls to zero, the first column has the signs {{ signs }}.{% else %}The first column is {{ column.value }}.{% endif %}
  The sign {{ {0: "never changes, so no root lies", 1: "changes once, so one root lies", 2: "changes twice, so two roots lie"}.get(number, "changes " ~ number ~ " times, so " ~ number ~ " roots lie") }}
  {{ "outside the unit circle" if discrete else "in the open right half-plane" }}.
routh-boundary: >-
  {% set boundary = "the unit circle" if discrete else "the imaginary axis" %}
  {% if degree == 1 %}The auxiliary polynomial has the one root $s = 0$, {{ "which stands for $z = 1$" if discrete else "which lies on the imaginary axis" }}.
  {% elif degree %}The {{ "first" if several }} auxiliary polynomial has degree {{ degree }}, and its roots are symmetric about the origin.
  From its row down {% if paired %}the sign changes {{ {1: "once", 2: "twice"}.get(paired, paired ~ " times") }}, so {{ {1: "two", 2: "four"}.get(paired, 2 * paired) }} of them lie
  off the axis.{% else %}the sign does not change, so {{ "both" if degree == 2 else "all of them" }} lie on the axis.{% endif %}
  {% if roots is defined and roots %}Indeed its roots are {{ roots }}.{% endif %}
  {% else %}No row was zero, so no root lies on the imaginary axis.{% endif %}
  {% if lost %}The degree fell by {{ lost }}, which is the multiplicity of the root $z = -1$.{% endif %}
  {% if discrete or paired %}So {{ {0: "no root lies", 1: "one root lies", 2: "two roots lie"}.get(number, number ~ " roots lie") }} on {{ boundary }}.{% endif %}

jury-rule: >-
  {% if once("jury-rule") %}Jury's table starts with the coefficients, and below them the same in reverse. The next row
  is the upper less $alpha$ times the lower, where $alpha$ is the ratio of the upper row's last entry to its first. This
  clears the last entry, and the step is repeated.{% else %}Each new row of Jury's table is the last one less $alpha$
  times its reverse.{% endif %}
jury-table: '{{ "Going on in the same way, the" if further | default(false) else "The" }} table is'
table-first-column: Going on in the same way gives {{ rows }} rows, which begin with {{ column }}.
jury-short-table: >-
  {% if order == 2 %}Jury's table ends at a row of three entries, so for a quadratic it has just the
  coefficients and their reverse:{% else %}The table can end at the row of three entries:{% endif %}
jury-conditions: >-
  Call the polynomial of the first row {{ name }}. Jury's conditions are that {{ at_ends | series }}, and that in each labelled
  row the first entry exceeds the size of the last. Here
jury-needs: >-
  {% if sizes %}A bound on a size gives two conditions, one for each sign.{% endif %}
  {% if not needs %}All conditions hold.{% elif never %}But {{ entries[0] }} is not positive.
  {% elif single %}Take in turn the conditions that may fail.{% else %}So stability needs {{ needs | series }}.{% endif %}
jury-outside: >-
  The labelled rows start with {{ entries }}.
  {{ {0: "None of these is negative, so no root lies", 1: "One of these is negative, so one root lies"}.get(number, "Among them are " ~ number ~ " negative ones, so " ~ number ~ " roots lie") }}
  outside the unit circle.
jury-boundary: No such entry is zero, so no root lies on the circle.
jury-singular: >-
  A row starts with zero, so the polynomial is not stable and the table stops. To count the roots, put
  $z = (1 + s)/(1 - s)$, which maps the unit disc to the left half-plane, and clear the denominator:

stability-decays: >-
  {% set region = "inside the unit circle" if discrete else "in the open left half-plane" %}
  {% set all_lie = "It lies" if states == 1 else "All eigenvalues lie" %}
  {% if it.true %}{{ all_lie }} {{ region }}.{% elif it.false %}{{ "It does not lie" if states == 1 else "Not all eigenvalues lie" }} {{ region }}, so the system
  is not asymptotically stable.{% else %}{{ all_lie }} {{ region }} exactly when {{ it.value }}.{% endif %}
stability-beyond: >-
  An eigenvalue that has crossed the {{ "unit circle" if discrete else "imaginary axis" }} makes some motions grow. So the system is
  unstable at all other values, except perhaps on the {{ "borders" if borders > 1 else "border" }}.
stability-edge: >-
  At {{ where }} the characteristic polynomial is {{ polynomial }}, with the {{ "root" if roots.count == 1 else "roots" }} {{ roots.value }},
  {% if minimal %}and the minimal polynomial is {{ minimal }},{% endif %} so
  {{ {"stable": "every motion decays", "marginal": "motions stay bounded, but not all decay", "unstable": "some motions grow"}[outcome] }}.
stability-denominator: >-
  Internal stability is that of a model of $G$ with nothing cancelled. Its characteristic polynomial is the denominator{{ ", made monic" if scaled }}:
stability-stateless: A constant gain has no states, so there is no motion that could grow.
stability-counts: >-
  {% if beyond %}{% set some = {1: "one lies", 2: "two lie", 3: "three lie"}.get(beyond, "as many as " ~ beyond ~ " lie") %}
  {% if tabled is defined and tabled %}The changes of sign in the first column show that {{ some }}{% else %}{{ "It lies" if states == 1 else some | capitalize }}{% endif %}
  {{ "outside the circle" if discrete else "in the open right half-plane" }}, so some motions grow without bound.
  {% else %}No eigenvalue lies {{ "outside the circle" if discrete else "to the right of the imaginary axis" }}, and
  {{ {1: "one lies", 2: "two lie", 3: "three lie"}.get(on, on ~ " lie") }} on it.
  {% if repeated %}Motions stay bounded only if each of these has Jordan blocks of size $1$ alone.
  {% else %}{{ "It is" if on == 1 else "They are" }} simple, so every motion stays bounded.{% endif %}{% endif %}
stability-rank: The eigenvalue {{ root }} has multiplicity {{ times }}, and
stability-blocks: >-
  So it has {{ "one eigenvector" if vectors == 1 else vectors ~ " independent eigenvectors" }}, and
  {{ "all its blocks have size $1$" if vectors == times else "a larger block makes some motions grow" }}.
stability-minimal: >-
  Motions stay bounded when no eigenvalue lies {{ "outside the unit circle" if discrete else "to the right of the imaginary axis" }}
  and those on it have Jordan blocks of size $1$ alone, that is, are simple roots of the minimal polynomial
stability-verdict: >-
  {% set words = {"stable": "asymptotically stable", "marginal": "marginally stable", "unstable": "unstable"} %}
  The system is {% for where, word in cases %}{% if loop.last %}and {{ words[word] }} otherwise{% else %}{{ "failing that," if not loop.first and overlap | default(true) }}
  {{ words[word] }} if {{ where.value }}{{ ";" if cases | length > 2 else "," }} {% endif %}{% else %}{{ words[outcome] }}{% endfor %}.
stability-transfer: BIBO stability depends on the poles that are left in the transfer function once common factors cancel.
stability-shared-root: >-
  {% if kind == "resultant" %}A pole cancels just where the numerator and the denominator share a root, that is, where Sylvester's
  determinant of their coefficients is zero:
  {% elif kind == "zero" %}A pole can cancel only against the zero {{ zero }}. There the monic denominator is {{ value }},
  {{ "so a pole cancels just where this vanishes" if varies else "so no pole ever cancels" }}.
  {% else %}There is no finite zero, so {% if varies %}the poles cancel only where {{ value }} vanishes, and $G$ with it{% else %}no pole ever cancels{% endif %}.{% endif %}
stability-cancelled: At {{ where }} what is left of $G$ is {{ left }}, which is {{ "stable" if is_stable else "not stable" }}.
stability-bibo: >-
  {% if decays.true %}Every pole is an eigenvalue, so the system is also BIBO stable.
  {% elif it.true %}$G$ has no pole {{ "on or outside the unit circle" if discrete else "on or to the right of the imaginary axis" }}, so the system is BIBO stable.
  {% elif it.false and culprits %}$G$ has {{ "a pole" if culprits | length == 1 else "poles" }} at {{ culprits | series }}, so the system is not BIBO stable.
  {% elif it.false %}$G$ keeps a pole {{ "on or outside the unit circle" if discrete else "on or to the right of the imaginary axis" }}, so the system is not BIBO stable.
  {% else %}Counting any values at which a pole cancels, the system is BIBO stable exactly when {{ it.value }}.{% endif %}

pid-model: The plant's transfer function needs $({{ s }}I - A)^-1$, the adjugate over the determinant,
pid-plant: >-
  Write the plant as {{ plant }} with nothing cancelled{{ "" if "G" in given else ", over the characteristic polynomial of $A$" }}:
pid-law: >-
  The controller, from the error $r - y$ to $u$, is $G_c = {{ law }}$. The poles of the closed loop are the roots of the
  numerator of $1 + G_c G$.
pid-loop: In the unknown gains, the closed loop has the polynomial {{ loop }}.
pid-cleared: >-
  Clearing the denominators of $G_c$ and $G$ from $1 + G_c G$ gives the polynomial of the closed loop in the unknown gains:
pid-written: So the controller is
pid-match: It must {{ 'equal' if monic else 'be a multiple of' }} $p$. Matching coefficients gives
pid-unmatched: It must be a multiple of $p$. Matching coefficients gives {{ equations | series }}.
pid-contradiction: >-
  Solving {{ used | series }} gives {{ gains | series }}. But then {{ failed }} fails: its sides are {{ sides | series }}.
pid-solved: "{{ 'These leave a gain free. One solution is' if spare else 'The solution is' }}"
pid-impossible: >-
  {% if too_few %}The closed loop has at least {{ least }} poles whatever the gains, which is more than were asked for.
  {% elif too_many %}More poles were asked for than the closed loop has.
  {% else %}The coefficients cannot all be matched.{% endif %}
  So no {{ options.terms | upper }} controller gives these poles.
pid-check: With these gains the closed loop has the monic polynomial
pid-closed: With the given gains, and made monic, this is
pid-verdict: >-
  The closed loop is {% if it.true %}stable{% elif it.false %}not stable{% else %}stable exactly when {{ it.value }}{% endif %}.
pid-sampled: >-
  {% if discrete %}The controller is{% else %}Backward differences replace $s$ by $(z - 1)/(h z)$. The sampled controller is{% endif %}
pid-update: >-
  {% if sums %}Multiplying by $1 - z^-1$ and reading{% else %}Reading{% endif %} $z^-1$ as a delay of one step gives the update
  rule, in the error $r - y$: {{ rule }}.

rubric-routh-table: Routh's table
rubric-routh-zero-pivot: The row that starts with zero
rubric-routh-epsilon: A small number in place of the zero pivot
rubric-jury-table: Jury's table
rubric-jury-short-table: Jury's table and conditions
rubric-pid-loop: The closed loop in the unknown gains
rubric-pid-match: Coefficients matched
rubric-pid-solved: The gains
rubric-pid-impossible: Why no gains do it
rubric-pid-update: The update rule
valid-pid: >-
  {% if "poles" in given or "polynomial" in given %}Any gains are right that give the closed loop the characteristic
  polynomial asked for.{% endif %}
check-slip-routh-cross: The two products of the Routh entry were subtracted in the wrong order.
check-slip-routh-undivided: The cross product was not divided by the first entry of the row above.
check-slip-jury-sum: The multiple of the reversed row was added, but it must be subtracted.
exam-slip-routh-cross: cross products in the wrong order
exam-slip-routh-undivided: cross product not divided by the pivot
exam-slip-routh-coefficients: only the signs of the coefficients tested
exam-slip-jury-ends: only the values at $1$ and $-1$ tested
exam-slip-jury-sizes: only the first and the last coefficient compared
exam-slip-jury-parity: a positive value at $-1$ demanded, though the degree is odd
exam-wrong-verdict: '{% if always %}stable{% elif never %}not stable{% else %}stable when {{ condition }}{% endif %}'
exam-slip-jury-sum: reversed row added, not subtracted
