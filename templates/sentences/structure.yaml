# Controllability, observability, canonical forms and the Kalman decomposition.
kalman-test: >-
  By Kalman's rank test the system is {{ "observable" if dual else "controllable" }} exactly when its
  {{ "observability" if dual else "controllability" }} matrix has rank {{ n }}.
krylov-blocks: Each block of the {{ "observability" if dual else "controllability" }} matrix is the one before multiplied by {{ matrix }},
krylov: The {{ "observability" if dual else "controllability" }} matrix is
reachable-subspace: >-
  The reachable subspace is spanned by the columns of $W_c${% if size == n %}, so {{ "in general" if varies }} it is the whole space.
  {% elif size %}. {{ "In general it" if varies else "It" }} has dimension {{ size }}, and a basis is given by the columns of {{ equation }}.
  {% else %}, so it holds only zero.{% endif %}
unobservable-subspace: >-
  The unobservable subspace is the null space of $W_o${% if size %}. {{ "In general it" if varies else "It" }} has dimension {{ size }},
  and a basis is given by the columns of {{ equation }}.{% else %}, so {{ "in general" if varies }} it holds only zero.{% endif %}
all-hidden: No mode is {{ "observable" if dual else "controllable" }}, so the polynomial of the hidden modes is
invariant-subspace: >-
  {{ matrix }} maps this subspace into itself, so {{ claims[0] }}, which gives {{ equation }}.
unobservable-polynomial: >-
  The eigenvalues of {{ matrix }} are the unobservable modes:
reachable-polynomial: The modes that the input can move are the eigenvalues of {{ matrix }},
uncontrollable-polynomial: >-
  The other roots of $chi({{ s }})$ are the uncontrollable modes:
hidden-by-cases: >-
  For any values of the parameters, the {{ "unobservable" if dual else "uncontrollable" }} modes are the values of ${{ s }}$ at which
  {% if dual %}$[({{ s }}I - A); C]${% else %}$[{{ s }}I - A, B]${% endif %} loses rank. They are the roots of the greatest
  common divisor of its largest minors,
modes-verdict: >-
  {% set strong = "observable" if dual else "controllable" %}{% set mild = "detectable" if dual else "stabilizable" %}
  {% set region = "inside the unit circle" if discrete else "in the open left half-plane" %}
  {% if full.true %}The system is {{ strong }}, and therefore also {{ mild }}.
  {% else %}
  {% if full.false %}The system is not {{ strong }}.{% else %}The system is {{ strong }} if and only if {{ full.value }}.{% endif %}
  {% if modes.count %} Its un{{ strong }} {{ "mode is" if modes.count == 1 else "modes are" }} {{ modes.value }}.{% endif %}
  {% if weak.true %} Every un{{ strong }} mode {{ "lies" if full.false else "that can occur lies" }} {{ region }}, so it is {{ "always" if not full.false }} {{ mild }}.
  {% elif weak.false %} An un{{ strong }} mode does not lie {{ region }}, so it is not {{ mild }}.
  {% else %} It is {{ mild }}, with every un{{ strong }} mode {{ region }}, if and only if {{ weak.value }}.{% endif %}
  {% endif %}
null-controllable: >-
  Every state can be driven to zero exactly when each uncontrollable mode is $0$, so the system is
  {% if it.true %}null-controllable.{% elif it.false %}not null-controllable.{% else %}null-controllable if and only if {{ it.value }}.{% endif %}
pbh: >-
  By the Popov–Belevitch–Hautus test, an eigenvalue $lambda$ is {{ "observable" if dual else "controllable" }} exactly when
  {% if dual %}$[(lambda I - A); C]${% else %}$[lambda I - A, B]${% endif %} has rank {{ n }}.
pbh-matrix: >-
  At $lambda = {{ root }}${{ ", and likewise at the other roots of its polynomial" if family else ", and likewise at its conjugate" if paired }},
pbh-rank: >-
  {% if varies %}Its rank is {{ rank.value }}.{% else %}Its rank is {{ rank.value }}, so this mode is
  {{ "un" if drops }}{{ "observable" if dual else "controllable" }}.{% endif %}
pbh-witness: >-
  The witness is the {{ "eigenvector" if dual else "left eigenvector" }} {{ equation }}, with {{ claims[0] }} and {{ claims[1] }}.
canonical-needs-rank: The form exists exactly when the system is {{ "observable" if dual else "controllable" }}.
no-canonical-form: >-
  There is no such form. A system in that form is {{ "observable" if dual else "controllable" }}, and no change of
  coordinates alters the rank, which here is less than {{ n }}.
companion: >-
  The canonical form has these coefficients, negated, in its
  {{ "first" if top else "last" }} {{ "column" if dual else "row" }}:
companion-krylov: The {{ "observability" if dual else "controllability" }} matrix of this pair is
companion-transformation: >-
  The change of coordinates must take one {{ "observability" if dual else "controllability" }} matrix to the other, so
luenberger-columns: >-
  With several {{ "outputs" if dual else "inputs" }} the form is Luenberger's. Keep each {{ "row" if dual else "column" }}
  that is independent of those before it, and order them by {{ "output" if dual else "input" }}. They come in chains of
  lengths {{ indices | series }}, the {{ "observability" if dual else "controllability" }} indices:
luenberger-rows: >-
  Take the {{ "column" if dual else "row" }} of $M^-1$ at the end of each chain, here {{ "column" if dual else "row" }}{{ "s" if ends | length > 1 }} {{ ends | series }}:
luenberger-transformation: Each of them, times the powers of $A$, gives the coordinates of its chain,
new-model: In the new coordinates,
similarity-check: Multiplying out gives {{ claims[0] }}.
complete-basis: Complete this to a basis of the whole space with {{ equation }}.
kalman-intersection: >-
  The states that are reachable but unobservable are the combinations $V a$ with $W_o V a = 0$. They are spanned by {{ equation }}.
kalman-disjoint: The columns of $V$ and $N$ together are independent, so no reachable state is unobservable.
kalman-reachable-observable: The rest of the reachable subspace is spanned by {{ equation }}.
kalman-neither: The rest of the unobservable subspace is spanned by {{ equation }}.
kalman-observable-only: The basis of the whole space is completed by {{ equation }}.
kalman-transformation: Side by side these vectors make the new basis,
kalman-sizes: >-
  {% if of == "both" %}The blocks have sizes {{ sizes[0] }} (reachable and observable), {{ sizes[1] }} (reachable only),
  {{ sizes[2] }} (observable only) and {{ sizes[3] }} (neither).{% else %}The
  {{ "reachable" if of == "controllability" else "observable" }} block has size {{ sizes[0] }}, and the rest has size {{ sizes[1] }}.{% endif %}
