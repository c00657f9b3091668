# How each task is asked. The data follow as a display.
ask-charpoly: >-
  Find the characteristic polynomial, the minimal polynomial and the eigenvalues, and confirm the Cayley–Hamilton
  theorem, for {{ "the matrix of part (" ~ system ~ ")," if system }}
ask-expm: >-
  Find $e^(At)$ {{ "" if "structure" in options else {"cayley-hamilton": "by the Cayley–Hamilton theorem", "laplace": "by the Laplace transform",
  "jordan": "through the Jordan form", "series": "by summing its series"}[options.method] }} for
  {{ "the matrix of part (" ~ system ~ ")," if system }}
ask-controllability: >-
  {% if varying %}Test controllability{% if discrete %} over the first {{ horizon }} steps{% endif %} for the time-varying
  {% else %}Test controllability and stabilizability, and find the reachable subspace{{ " and the null-controllable one" if options.subspace == "null-controllable" }}, for the{% endif %}
  {{ "discrete-time" if discrete }} system {{ "of part (" ~ system ~ ")," if system else "with" }}
ask-observability: >-
  Test observability and detectability, and find the unobservable subspace{{ " and the unreconstructible one" if options.subspace == "unreconstructible" }}, for the
  {{ "discrete-time" if discrete }} system {{ "of part (" ~ system ~ ")," if system else "with" }}
ask-pbh: >-
  Use the PBH test to find the {{ "uncontrollable" if "B" in given }} {{ "and the" if "B" in given and "C" in given }}
  {{ "unobservable" if "C" in given }} modes, and say whether any of them is unstable, for the
  {{ "discrete-time" if discrete }} system
  {{ "of part (" ~ system ~ ")," if system else "with" }}
ask-canonical-form: >-
  Find the change of coordinates ${{ options.coordinates.replace("z", " xbar ") if discrete else options.coordinates }}$ that gives the
  {{ "modal (real Jordan)" if options.form == "modal" else options.form ~ " canonical" }} form, and the
  new matrices, for {{ the_system }}
ask-place: >-
  Find a feedback $u = {{ "-" if negative }}Kx$ that
  {% if "poles" in given %}puts the {{ "poles" if poles.count > 1 else "pole" }} at {{ poles }}{% else %}gives the
  characteristic polynomial {{ polynomial }}{% endif %},
  {% if not directly %}{{ "through Luenberger's form" if by_chains else {"ackermann": "by Ackermann's formula", "ccf": "through the controllable canonical form",
  "matching": "by matching coefficients"}[options.method] }},{% endif %} for the {{ "discrete-time" if discrete }} system
  {{ "of part (" ~ system ~ ")," if system else "with" }}
ask-gramian: >-
  Find the {{ options.of }} Gramian over {% if infinite %}an infinite horizon{% elif discrete %}{{ horizon }}
  steps{% else %}the time from $0$ to {{ horizon }}{% endif %}, and say whether it is positive definite, for the
  {{ "discrete-time" if discrete }} system {{ "of part (" ~ system ~ ")," if system else "with" }}
ask-kalman-decomposition: >-
  Find coordinates ${{ options.coordinates.replace("z", " xbar ") if discrete else options.coordinates }}$ that {{ {"both": "give the Kalman decomposition",
  "controllability": "split off the reachable part", "observability": "split off the observable part"}[options.of] }},
  with the new matrices and the sizes of their blocks, for {{ the_system }}
ask-riccati: >-
  Find the stabilizing solution of the Riccati equation
  {% if discrete %}$A'PA - P - A'PB(R + B'PB)^-1 B'PA + Q = 0${% else %}$A'P + PA - PBR^-1 B'P + Q = 0${% endif %} for
  {{ "the system of part (" ~ system ~ ")," if system }}

# Determinants, inverses, ranks and eigenvalues.
row-operations: >-
  Row operations{{ ", done in the order listed," if not is_left_out and once("row-operations") }} give the {{ 'reduced' if reduced }} echelon form,{{ ' here rounded,' if rounded }}
inverse: >-
  {% set known = known if known is defined else none %}
  The inverse of {{ matrix }} {% if cofactor is defined %}is its adjugate{{ ", the transposed matrix of cofactors," if once("adjugate") }} over
  {{ known or "its determinant" }}. Entry ({{ row }},{{ column }}) of the adjugate, for instance, comes from striking out row {{ column }} and column
  {{ row }}: {{ cofactor }}. In all,{% elif once("adjugate") %}is its adjugate, the transposed matrix of cofactors, over
  {{ known or "its determinant" }},{% else %}follows from{% if known %} {{ known }} and{% endif %}{% endif %}
inverse-stated: "{% if identity %}As {{ matrix }} is the identity, its inverse is{% else %}The inverse of {{ matrix }} is{% endif %}"
inverse-eliminated: Gauss–Jordan elimination gives
gauss-jordan: To invert {{ matrix }}, set the identity beside it,
rank: >-
  {% set single = number is defined and number %}
  {% if single and varies %}A single number has rank 1 unless it is zero:{% elif single %}This is not zero, so {{ equation }}.
  {% elif varies %}The rank depends on the parameters. It is the size of the largest minor that does not vanish:
  {% elif by_determinant %}So {{ equation }}.{% else %}Counting the independent rows gives {{ equation }}.{% endif %}
powers: Multiplying {{ matrix }} by itself gives
characteristic: The characteristic polynomial of {{ matrix }} is
eigenvalues: >-
  {{ "Its roots are the eigenvalues," if it.count > 1 else "Its root is the eigenvalue," }}
  {% if not boxed %}{{ equation }}.{% endif %}
cayley-hamilton: By the Cayley–Hamilton theorem $A$ satisfies its own characteristic polynomial, and indeed
minimal-is-characteristic: >-
  {{ "With one state" if states == 1 else "No eigenvalue is repeated, so" }} the minimal polynomial is the characteristic one,
minimal-adjugate: >-
  Eigenvalues may coincide at some values of the parameters. At all values, the minimal polynomial is $chi({{ s }})$ divided by
  the greatest common divisor of the entries of
minimal-no-divisor: >-
  {% if constant %}One entry is the constant {{ constant }}, so that divisor is always $1$, and
  {% else %}{{ "These entries" if adjugate else "The entries of $adj(" ~ s ~ "I - A)$" }} have no common root in ${{ s }}$, whatever the parameters, so{% endif %}
minimal-by-adjugate: >-
  The minimal polynomial is $chi({{ s }})$ divided by the greatest common divisor of the entries of
  $adj({{ s }}I - A)$. That divisor depends on the parameters:
minimal-by-ranks: >-
  {% if once("minimal-by-ranks") %}A repeated eigenvalue $lambda$ enters the minimal polynomial with the least power $k$
  at which the rank of $(A - lambda I)^k$ has fallen to the number of states minus the multiplicity of
  $lambda$.{% else %}For a repeated eigenvalue, find the least $k$ at which the rank of $(A - lambda I)^k$ stops
  falling.{% endif %}
index-powers: For $lambda = {{ root }}$,
index: >-
  {% if worked is defined and worked %}The rank has to fall to {{ target }}, which it does{% else %}For $lambda = {{ root }}$ that rank is {{ target }}, reached{% endif %} at $k = {{ index }}$,
minimal: So the minimal polynomial is
one-real-root: >-
  The discriminant of this cubic is negative, so only one root is real. Call it {{ root }}. Dividing it out leaves
  {{ quadratic }}, whose roots are the complex pair.
eigenvector-by-adjugate: >-
  For $lambda = {{ root }}$, every column of the adjugate of $lambda I - {{ matrix }}$ is an eigenvector or zero.
eigenvectors: >-
  {% if first %}Eigenvectors solve $(A - lambda I) v = 0$.{% endif %} For $lambda = {{ root }}${{ ", whose conjugate needs no work of its own" if paired }},
defective: >-
  The eigenvalue has multiplicity {{ multiplicity }} but only {{ count }} independent
  {{ "eigenvector" if count == 1 else "eigenvectors" }}, so generalized eigenvectors are needed.
chain-end: >-
  Not every eigenvector starts a chain: it must lie in the range of {{ matrix }}. So build the chain from its end. Take
  {{ end }}, for which {{ vanishes }} but {{ remains }}, and multiply it by {{ matrix }}{{ " repeatedly" if length > 2 }}.
eigenvector: >-
  {% if from_end %}This gives the eigenvector{% elif further %}A further eigenvector, independent of those before, is{% else %}An eigenvector is{% endif %} {{ equation }}.
  {% if factor %}Any multiple would do; the factor ${{ factor }}$ keeps the rest of the chain in whole numbers.{% endif %}
chain-vector: >-
  {% if from_end %}It is followed in the chain by {{ equation }}, with {{ claims[0] }}.{% else %}The next vector of the chain
  solves {{ claims[0] }}{% if rows %}. For its entries {{ unknowns | series }} this reads {{ rows | series }}{% endif %}; one solution is {{ equation }}.{% endif %}
jordan-basis: >-
  The new basis is made of {% if paired and states == 2 %}the real and imaginary parts of this vector{% elif states == 1 %}this vector{% else %}these
  vectors{{ ", a complex one giving its real and imaginary parts" if paired }}{% endif %}:
jordan-form: In this basis the matrix takes its real Jordan form $J = V^-1 A V$,

# The matrix exponential.
expm-check: >-
  This is $I$ at $t = 0$, and its derivative is $A e^(At)$.
  {% if spot is defined %}Entry {{ spot }}, for instance, has {{ "a derivative of about" if slope.rounded else "the derivative" }} {{ slope }},
  {% if not steady %}which at $t = 0$ is {{ "about " if number.rounded }}{{ number }},{% endif %} as in $A$.{% endif %}
interpolation: >-
  By the Cayley–Hamilton theorem{% if once("cayley-hamilton") %} every power of $A$ is a combination of the lower ones,
  so{% endif %} $e^(At) = {{ series }}$, and each eigenvalue obeys $e^(lambda t) = {{ at_root }}$. {% if repeated %}At a
  repeated eigenvalue the derivatives of this equation with respect to $lambda$ hold too{% if slope is defined %}{{ ", starting with" if twice else ", here" }}
  $t e^(lambda t) = {{ slope }}${% endif %}.{% endif %}
  {% if not named %}{% if paired and once("complex-eigenvalue") %}A complex eigenvalue gives two equations, its real and
  imaginary parts.{% endif %} So{% endif %}
interpolation-named: >-
  By the Cayley–Hamilton theorem every power of $A$ is a combination of the lower ones, and so is $e^(At)$. Its
  coefficients $alpha_k$ are those of the polynomial of degree below {{ states }} that equals $e^(lambda t)$ at each
  eigenvalue.{% if repeated %} At a repeated eigenvalue the derivatives with respect to $lambda$ agree too.{% else %}
  Let $q_k$ be the quotient of $chi(s)$ by $s^(k + 1)$, without its remainder, and $p$ the derivative of $chi$.
  Then Lagrange's formula gives the sum over the eigenvalues {{ lagrange }}.{% endif %}
expm-check-named: >-
  This is $I$ at $t = 0$. Its derivative differs from $A e^(At)$ by a multiple of $chi(A)$, which is 0.
interpolation-solved: "{% if not (direct is defined and direct) %}Solving these linear equations gives{% endif %}"
expm-sum: Therefore
laplace: The Laplace transform of $e^(At)$ is the inverse of
resolvent-adjugate: >-
  The adjugate{% if once("adjugate") %}, which is the transposed matrix of cofactors,{% endif %}
  {% if cofactor is defined %}has in entry ({{ row }},{{ column }}) the cofactor from striking out row {{ column }} and column {{ row }}, {{ cofactor }}. In all it{% endif %} is
resolvent: and so
residues: >-
  Each eigenvalue $lambda$ gives a partial fraction, whose matrix is
  $N(lambda)$ over the derivative of $chi$ at $lambda$.
  {% if repeated %}One of multiplicity $m$ gives $m$ fractions: cover up the factor $({{ s }} - lambda)^m$, and take the
  Taylor coefficients of what remains.{% endif %}
  {% if paired %}A conjugate eigenvalue has the conjugate matrix.{% endif %}
partial-fractions: Thus
inverse-laplace: >-
  The inverse transform of {% if repeated %}$({{ s }} - lambda)^(-k-1)$ is $t^k e^(lambda t)$ over $k$ factorial{% else %}$({{ s }} - lambda)^-1$
  is $e^(lambda t)${% endif %}{{ ", and two conjugate terms add up to twice their real part" if paired }}. Therefore
resolvent-entries: >-
  {% if single is defined and single and not paired %}Its entries $F_11$, $F_12$ and so on are zero or single fractions already:{% else %}
  Expand each of its entries $F_11$, $F_12$ and so on in partial fractions.
  {% if real %}For the coefficient at a pole $lambda$, cover up its factor and put ${{ s }} = lambda$ in the rest.{% endif %}
  {% if repeated %}At a repeated pole that gives the highest power, and the derivatives of the rest give the lower ones.{% endif %}
  {% if paired %}For a complex pair, complete the square and match the numerators.{% endif %}{% endif %}
inverse-entries: >-
  Now invert term by term.
  {% if real and repeated %}The fraction $1/(s - lambda)^m$ gives $e^(lambda t)$, $t e^(lambda t)$, $(t^2/2) e^(lambda t)$ and so on for $m = 1$, $2$, $3$.
  {% elif real %}The fraction $1/(s - lambda)$ gives $e^(lambda t)$.{% endif %}
  {% if paired %}Over $(s - sigma)^2 + omega^2$, the numerator $s - sigma$ gives $e^(sigma t) cos(omega t)$, and $omega$ gives
  $e^(sigma t) sin(omega t)$.{% endif %} Therefore
jordan-already: The new basis would consist of the unit vectors, so $A$ is in its {{ "real" if paired }} Jordan form already.
jordan-pair: >-
  The block that belongs to {{ root }} and its conjugate has the eigenvectors $[1; j]$ and $[1; -j]$, which diagonalize it,
jordan-pair-flow: >-
  {% if stepped and not polar %}So its $k$th power comes from that of the diagonal factor:
  {% elif stepped %}So its $k$th power comes from that of the diagonal factor. With $lambda = r e^(j theta)$, de Moivre's formula
  $lambda^k = r^k (cos(k theta) + j sin(k theta))$ makes it real:{% else %}So its exponential comes from that of the diagonal factor, and Euler's formula
  $e^(j theta) = cos(theta) + j sin(theta)$ makes it real:{% endif %}
jordan-chain: >-
  The block of the chain at $lambda = {{ root }}$ is $lambda I + N$, where $N$ has ones just above the diagonal and $N^{{ length }} = 0$. So its
  {% if stepped %}$k$th power is a binomial sum $lambda^k I + k lambda^(k-1) N + dots$ of{% else %}exponential is $e^(lambda t)$ times the series
  of $e^(N t)$, which has{% endif %} {{ length }} terms:
jordan-exponential: >-
  The exponential is taken block by block: an eigenvalue $lambda$ gives $e^(lambda t)${% if paired %}, and a pair
  $sigma ± j omega$ gives $e^(sigma t)$ times a rotation by $omega t${% endif %}{% if chained %}; along a chain the
  factors $t$, $t^2/2$ and so on appear above the diagonal{% endif %}. So
jordan-one-block: As $J$ is this one block, that is $e^(J t)$.
jordan-back: Going back to the original coordinates,
series: By definition $e^(At)$ is the sum of the series $I + At + (At)^2/2 + (At)^3/6 + dots$, so look for a pattern in the powers.
series-shift: >-
  A multiple of $I$ commutes with every matrix, so it can be split off as a scalar factor: $e^(At) = e^({{ shift }} t) e^(Nt)$ with
series-ends: Since {{ claims[0] }}, the series ends there, and
series-square: The square is a multiple of the identity,
series-even-odd: >-
  So the even powers are multiples of $I$, and the odd ones multiples of {{ matrix }}. With $w = {{ rate }}$, the even
  terms add up to $1 {{ "-" if turns else "+" }} (w t)^2/2 + (w t)^4/24 {{ "-" if turns else "+" }} dots = cos{{ "h" if not turns }}(w t)$
  times $I$, and the odd terms to $t {{ "-" if turns else "+" }} w^2 t^3/6 + dots = sin{{ "h" if not turns }}(w t)/w$ times {{ matrix }}. Therefore
projections: >-
  The pattern shows once $I$ is split into the projections on the eigenspaces, which are the residues of
  $({{ s }}I - A)^-1$ at the eigenvalues:
projections-by-products: >-
  The pattern shows once $I$ is split into parts on which $A$ acts as a number. For a simple eigenvalue $lambda$, let $P$ be the product of
  $(A - mu I)/(lambda - mu)$ over the other eigenvalues $mu${{ ", each as often as it is repeated" if repeated }}. By the Cayley–Hamilton theorem
  $(A - lambda I) P = 0$, so $P$ is the projection on its eigenvector.
projection: '{% if rest %}The repeated eigenvalue {{ root }} takes what is left,{% else %}For $lambda = {{ root }}$,{% endif %}'
projections-split: Multiplying out confirms that
series-summed: >-
  {% if repeated %}On each projection $P$ split $A$ into $lambda I$ and $A - lambda I$. The first gives the factor $e^(lambda t)$,
  and the series of the second has only finitely many terms.{% else %}So $A^k P = lambda^k P$ for each projection $P$, and on it the series
  sums to $e^(lambda t) P$.{% endif %}
  {{ "Two conjugate terms add up to twice their real part." if paired }} Therefore
flow-diagonal: >-
  The matrix {{ matrix }} is diagonal, so its {{ "power" if stepped else "exponential" }} is taken entry by entry:
flow-nilpotent: Since {{ claims[0] }}, the series of {{ flow }} stops after two terms,
flow-blocks: >-
  The states fall into {{ groups | length }} groups that do not act on each other, so {{ flow }} is found block by block.
flow-block: '{{ "States" if states | length > 1 else "State" }} {{ states | map("string") | list | series }} {{ "have" if states | length > 1 else "has" }} the block'
flow-block-interpolation: >-
  By the Cayley–Hamilton theorem ${{ flow }} = {{ series }}$, and each eigenvalue obeys
  ${{ "lambda^k" if stepped else "e^(lambda t)" }} = {{ at_root }}$. {% if repeated %}At a repeated eigenvalue the
  derivatives of this equation hold too.{% endif %} {% if not named %}{% if paired and once("complex-eigenvalue") %}A
  complex eigenvalue gives two equations, its real and imaginary parts.{% endif %} So{% endif %}
flow-block-series: >-
  {% if root is not defined %}Its eigenvalues are all equal.{% elif shifted %}Its only eigenvalue is {{ root }}.{% else %}Its only
  eigenvalue is $0$, so some power of it is zero, and the {{ "binomial sum" if stepped else "series" }} for {{ flow }} ends.{% endif %}
flow-block-series-shift: Split off {{ shift }} times $I$, which commutes with every matrix. This leaves
flow-assembled: Each block goes back to the rows and columns of its states, so
flow-triangular: >-
  With its states in a suitable order {{ matrix }} is triangular, and so is $F = {{ flow }}$. Each diagonal entry
  $lambda$ gives ${{ "lambda^k" if stepped else "e^(lambda t)" }}$ in its place. The other entries follow one at a time, from the diagonal
  outwards, since each entry of ${{ matrix }} F = F {{ matrix }}$ gives one of $F$ from those nearer to it. So
flow-triangular-entries: >-
  {{ matrix }} is triangular, or becomes so with its states in another order, and so is $F = {{ flow }}$. Each diagonal entry
  $lambda$ gives ${{ "lambda^k" if stepped else "e^(lambda t)" }}$ in its place. The two matrices commute, and each other entry of
  ${{ matrix }} F = F {{ matrix }}$ gives that of $F$ from those nearer to the diagonal:
flow-gathered: Together,
scalar-flow: With one state, {{ equation }}.

# Controllability, observability, canonical forms and the Kalman decomposition.
kalman-test: >-
  {% if once("kalman-test", dual) %}By Kalman's rank test the system is {{ "observable" if dual else "controllable" }}
  exactly when its {{ "observability" if dual else "controllability" }} matrix has rank {{ n }}.{% else %}Kalman's test
  asks for rank {{ n }}.{% endif %}
krylov-blocks: >-
  {% if once("krylov-blocks") %}Each block of the {{ "observability" if dual else "controllability" }} matrix is the one
  before multiplied by {{ matrix }},{% else %}Multiplying by {{ matrix }} gives{% endif %}
krylov: The {{ "observability" if dual else "controllability" }} matrix is
reachable-subspace: >-
  The reachable subspace is spanned by the columns of $W_c${% if size == n %}, so {{ "in general" if varies }} it is the whole space.
  {% elif size %}. {{ "In general it" if varies else "It" }} has dimension {{ size }}{% if pivots %}, with
  {{ "pivots in columns" if size > 1 else "a pivot in column" }} {{ pivots | map("string") | list | series }}{% endif %}, and
  {{ "a basis is given by the columns of" if size > 1 else "it is spanned by" }} {{ equation }}.
  {% else %}, so it holds only zero.{% endif %}
basis-combinations: >-
  {% set line = "row" if dual else "column" %}
  {% if size == 1 %}This is a multiple of the independent {{ line }}, chosen for its simpler numbers:
  {% else %}The basis is chosen for its simple numbers, from combinations of the independent {{ line }}s:{% endif %}
unobservable-subspace: >-
  The unobservable subspace is the null space of $W_o${% if size %}. {{ "In general it" if varies else "It" }} has dimension {{ size }}{% if free %}:
  in $W_o x = 0$ the echelon form leaves {{ free | series }} free, and back substitution gives the basis{% else %},
  and a basis is given by the columns of{% endif %} {{ equation }}.{% else %}, so {{ "in general" if varies }} it holds only zero.{% endif %}
all-hidden: No mode is {{ "observable" if dual else "controllable" }}, so the polynomial of the hidden modes is
subspace-recalled: >-
  The {{ "unobservable subspace, the null space of $W_o$," if dual else "reachable subspace, the range of $W_c$," }}
  has dimension {{ size }} and is spanned by {{ "the columns of" if size > 1 }} {{ basis }}.
invariant-image: "{{ matrix }} maps this subspace into itself:"
invariant-coordinates: >-
  Writing each column in terms of the basis gives {{ claims[0] }} with {{ equation }}.
invariant-subspace: >-
  {{ matrix }} maps this subspace into itself, so {{ claims[0] }}, which gives {{ equation }}.
unobservable-polynomial: >-
  The eigenvalues of {{ matrix }} are the unobservable modes:
reachable-polynomial: The modes that the input can move are the eigenvalues of {{ matrix }},
uncontrollable-polynomial: >-
  The other roots of $chi({{ s }})$ are the uncontrollable modes:
hidden-by-cases: >-
  For any values of the parameters, the {{ "unobservable" if dual else "uncontrollable" }} modes are the values of ${{ s }}$ at which
  {% if pencil %}{{ pencil }}{% elif dual %}$[({{ s }}I - A); C]${% else %}$[{{ s }}I - A, B]${% endif %} loses rank. They are the roots of the greatest
  common divisor {{ it }} of its largest minors{% if minors %}, which are {{ minors.value }}{% endif %}.
  {% if not pointwise %}That divisor is{% elif found %}In general that divisor is {{ found.value }}.{% else %}In general they have no common factor.{% endif %}
hidden-in-cases: >-
  {{ "Further" if found else "The" }} {{ "unobservable" if dual else "uncontrollable" }} modes appear where the rank drops. Each such
  case is worked below, and gives the polynomial of these modes:
hidden-in-case: ${{ head }} = {{ divisor }}$ at {{ where }}{{ "." if last else ";" }}
hidden-at-value: >-
  At {{ where }} {% if minors %}they are {{ minors | series }}, so{% endif %} ${{ head }} = {{ divisor }}$.
modes-verdict: >-
  {% set strong = "observable" if dual else "controllable" %}{% set mild = "detectable" if dual else "stabilizable" %}
  {% set region = "inside the unit circle" if discrete else "in the open left half-plane" %}
  {% if full.true %}The system is {{ strong }}, and therefore also {{ mild }}.
  {% else %}
  {% if full.false %}The system is not {{ strong }}.{% else %}The system is {{ strong }} if and only if {{ full.value }}.{% endif %}
  {% if modes.count %} {{ "In general its" if varies else "Its" }} un{{ strong }} {{ "mode is" if modes.count == 1 else "modes are" }} {{ "about " if modes.rounded }}{{ modes.value }}.{% endif %}
  {% if weak.true and full.false and modes.count == 1 %} This mode lies {{ region }}, so the system is {{ mild }}.
  {% elif weak.true %} Every un{{ strong }} mode {{ "lies" if full.false else "that can occur lies" }} {{ region }}, so it is {{ "always" if not full.false }} {{ mild }}.
  {% elif weak.false and lasting.count and modes.count > 1 %} The {{ "mode" if lasting.count == 1 else "modes" }} {{ lasting.value }}
  {{ "does" if lasting.count == 1 else "do" }} not lie {{ region }}, so the system is not {{ mild }}.
  {% elif weak.false %} {{ "This mode" if modes.count == 1 else "At least one such mode" }} does not lie {{ region }}, so the system is not {{ mild }}.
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
pbh-minor: >-
  The {{ "rows" if dual else "columns" }} {{ lines | map("string") | list | series }} of this matrix have the determinant
  {{ "about " if minor.rounded }}{{ minor.value }}, which is not zero.
pbh-rank: >-
  {% if varies %}This mode is {{ "observable" if dual else "controllable" }} where the rank is full, and the rank is {{ rank.value }}.{% else %}Its rank is {{ rank.value }}, so this mode is
  {{ "un" if drops }}{{ "observable" if dual else "controllable" }}.{% endif %}
pbh-witness: >-
  Indeed the {{ "eigenvector" if dual else "left eigenvector" }} {{ equation }} has {{ claims[0] }} and {{ claims[1] }}, so
  {% if dual %}motion along $v$ does not show in the output{% else %}the input has no effect on $w x${% endif %}.
canonical-needs-rank: The form exists exactly when the system is {{ "observable" if dual else "controllable" }}.
no-canonical-form: >-
  There is no such form. A system in that form is {{ "observable" if dual else "controllable" }}, and no change of
  coordinates alters the rank, which here is less than {{ n }}.
companion: >-
  The canonical form has these coefficients, negated, in its
  {{ "first" if top else "last" }} {{ "column" if dual else "row" }}:
companion-already: >-
  The pair is in the {{ "observable" if dual else "controllable" }} canonical form as it stands: {{ given }} is the {{ "first" if top else "last" }} unit
  {{ "row" if dual else "vector" }}{% if size > 1 %}, and outside its {{ "first" if top else "last" }} {{ "column" if dual else "row" }} {{ matrix }} has only the ones
  {{ "below" if dual != top else "above" }} the diagonal{% endif %}.
companion-read-off: Its characteristic polynomial has the entries of that {{ "column" if dual else "row" }}, negated, as its coefficients,
companion-identity: So no change of coordinates is needed,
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
same-model: As $T$ is the identity, the matrices stay as they are,
similarity-check: Multiplying out gives {{ claims[0] }}{% if product %}, with both sides equal to {{ "about " if product.rounded }}{{ product.value }}{% endif %}.
complete-basis: Complete this to a basis of the whole space with unit vectors that are independent of it, {{ equation }}.
kalman-plan: The new basis is built from the reachable and the unobservable subspace, so find these first.
kalman-split-plan: >-
  The new basis {{ "ends with a basis of the unobservable" if dual else "starts with a basis of the reachable" }} subspace, so find that first.
kalman-seen: A reachable state $V a$ is unobservable when $W_o V a = 0$. Here
kalman-intersection: >-
  {% if reaches_all is defined and reaches_all %}Every state is reachable, so the part that is reachable but unobservable is this whole subspace, spanned by
  {% else %}The solutions of $W_o V a = 0$ give the states $V a$ that are reachable but unobservable, which are spanned by{% endif %} {{ equation }}.
kalman-disjoint: Only $a = 0$ solves $W_o V a = 0$, so no reachable state but zero is unobservable.
kalman-reachable-observable: >-
  {% set plain = units is defined and units %}
  For the reachable and observable part take {% if whole %}{% if plain %}the whole space{% else %}all of $V${% endif %},{% else %}{% if plain %}unit vectors{% else %}the columns of $V${% endif %} that extend $T_2$ to a basis of the
  reachable subspace,{% endif %} {{ equation }}.
kalman-neither: >-
  For the part that is neither reachable nor observable take {% if whole %}all of $N$,{% else %}the columns of $N$ that extend $T_2$ to a
  basis of the unobservable subspace,{% endif %} {{ equation }}.
kalman-observable-only: >-
  For the observable but unreachable part, complete the basis with unit vectors that are independent of those so far, {{ equation }}.
kalman-transformation: '{{ "There is no other part, so the new basis is" if one is defined and one else "Side by side these vectors make the new basis," }}'
kalman-first-block: "Only the reachable and observable block enters the transfer function:"
kalman-transfer: ""
kalman-sizes: >-
  {% if modes %}{% set kinds = {"both": ["reachable and observable", "reachable but unobservable", "observable but unreachable",
  "neither reachable nor observable"], "controllability": ["reachable", "unreachable"], "observability": ["observable", "unobservable"]}[of] %}
  The diagonal blocks have sizes {{ sizes | map("string") | list | series }}, and their eigenvalues sort the modes.
  {% for found in modes %}{% if found.count %} The {{ "mode" if found.count == 1 else "modes" }} {{ found.value }}
  {{ "is" if found.count == 1 else "are" }} {{ kinds[loop.index0] }}.{% endif %}{% endfor %}
  {% set empty = sizes | reject | list | length %}
  {% if empty > 1 %} The other {{ "two" if empty == 2 else "three" }} blocks are empty.
  {% else %}{% for size in sizes %}{% if not size %} The {{ ["first", "second", "third", "fourth"][loop.index0] }} block
  ({{ kinds[loop.index0] }}) is empty.{% endif %}{% endfor %}{% endif %}
  {% elif of == "both" %}The blocks have sizes {{ sizes[0] }} (reachable and observable), {{ sizes[1] }} (reachable only),
  {{ sizes[2] }} (observable only) and {{ sizes[3] }} (neither).{% else %}The
  {{ "reachable" if of == "controllability" else "observable" }} block has size {{ sizes[0] }}, and the rest has size {{ sizes[1] }}.{% endif %}

# Pole placement.
place-needs-rank: >-
  {% if once("place-needs-rank") %}The poles can be placed freely only if the system is controllable.{% else %}Placing
  the poles freely needs controllability.{% endif %}
wanted-polynomial: The wanted characteristic polynomial is
polynomial-at-matrix: At {{ matrix }} the wanted polynomial gives
ackermann: By Ackermann's formula,
companion-gain: >-
  In that form the {{ "gain changes only the column" if dual else "feedback changes only the row" }} of coefficients, so each gain is the difference between
  {{ "a wanted coefficient and the present one" if wanted_first else "a present coefficient and the wanted one" }},
companion-coordinates: >-
  The matrix that takes {% if dual %}the canonical coordinates to the original ones{% else %}$x$ to the canonical coordinates{% endif %}
  takes one {{ "observability" if dual else "controllability" }} matrix to the other,
companion-gain-back: In the original coordinates the gain is
matching: With unknown gains ${{ letter }} = {{ gain }}$ the {{ "error matrix" if dual else "closed loop" }} is
matching-polynomial: and its characteristic polynomial is
matching-equations: Equating its coefficients with the wanted ones gives
matching-solved: '{{ "" if direct is defined and direct else "Its solution is" if single is defined and single else "These equations are linear, and their solution is" }}'
one-input: >-
  With several {{ "outputs" if dual else "inputs" }} the gain is not unique.
  {{ "Combine them into one signal, with the weights" if dual else "Drive them all from one signal, in the direction" }}
heymann-chain: >-
  {% if short %}With this signal alone the {{ "observability" if dual else "controllability" }} matrix has only rank {{ rank.value }}.
  {% else %}This signal alone is not enough for all values of the parameters.{% endif %}
  Heymann's lemma gives a first {{ "gain" if dual else "feedback" }} that mends this. Start from $x_1 = {{ "c'" if dual else "b" }}$ and go on with
  $x_2 = {{ A }} x_1 + {{ B }} u_1$ and so on, where each $u_i$ is zero if that gives an independent vector, and otherwise a unit vector that does.
  The $x_i$ and the $u_i$ are the columns of
heymann: >-
  This signal alone does not {{ "show" if dual else "reach" }} every state. By Heymann's lemma a first
  {{ "gain" if dual else "feedback" }} makes it do so; one that works is
heymann-gain: >-
  The {{ "gain" if dual else "feedback" }} that gives each $u_i$ at its $x_i$ is {{ "the transpose of" if dual }} ${{ "-" if negative }}U X^-1$,
place-scalar-rank: With one state{{ " to estimate" if partial is defined and partial }} it is enough that {{ claims[0] }}, which holds.
place-scalar-hidden: >-
  Here {{ claims[0] }}, so the gain has no effect: ${{ loop }} = {{ own.value }}$.
place-scalar: The {{ "added zero" if zero else "pole" }} is the number {{ loop }} itself. Setting ${{ loop }} = {{ pole }}$ gives
place-law: The control law is {{ laws | series }}.
all-inputs: The gain for all {{ "outputs" if dual else "inputs" }} is then
luenberger-chains: >-
  With several {{ "outputs" if dual else "inputs" }} the gain is not unique. Through a single one it would be large, so use them
  all, by Luenberger's form{% if dual %} of the dual pair{% endif %}. Read the columns of ${{ B }}$, ${{ A }} {{ B }}$ and so on from the left, and keep
  the independent ones. Their numbers for each {{ "output" if dual else "input" }}, the {{ "observability" if dual else "controllability" }} indices, are
  {{ indices | join(", ") }}. Sorted into one chain for each, they form
luenberger-coordinates: >-
  For each chain take the row $q$ of this inverse at which it ends (rows {{ ends | join(", ") }}), and stack $q$, $q {{ A }}$ and so on,
  as many as the chain is long:
luenberger-target: >-
  In the coordinates $Tx$ each chain shifts its states along, and the gain sets its last row freely.
  {% if split %}Share the wanted poles among the chains, with a companion matrix for each:{% else %}Join the chains into the
  companion matrix of the wanted polynomial:{% endif %}
luenberger-change: So the gain has to remove the difference
luenberger-gain: >-
  Only the last row of each chain is not zero. Solving {{ claims[0] }} in these
  rows{{ ", with no gain where the index is zero," if unused }} gives
place-check: The closed loop is
place-check-polynomial: and it has the wanted polynomial, {{ equation }}.
cannot-place: >-
  No such feedback exists. The uncontrollable {{ "mode" if modes.count == 1 else "modes" }} {{ modes.value }}
  {{ "is a pole" if modes.count == 1 else "are poles" }} of every closed loop, and the wanted poles leave no room for {{ "it" if modes.count == 1 else "them" }}.
movable-polynomial: >-
  No {{ "gain" if dual else "feedback" }} moves {{ modes.value }}. {% if listed %}The wanted poles allow for that, and the others are the roots
  of{% else %}The given poles are for the {{ "observable" if dual else "reachable" }} part, whose polynomial is to be{% endif %}
nothing-moves: No pole can move and none has to, so any gain will do; the simplest is
split-basis: Complete the basis of the {{ "unobservable" if dual else "reachable" }} subspace to one of the whole space,
split-model: In this basis the {{ "observable" if dual else "reachable" }} part stands first,
split-already: The {{ "observable" if dual else "reachable" }} part stands first already, so no new coordinates are needed.
reachable-pair: The poles are placed for the {{ "observable" if dual else "reachable" }} pair
gain-back: The other coordinates need no {{ "gain" if dual else "feedback" }}{{ ", so" if unmoved is defined and unmoved else ". In the original ones," }}

# Gramians, and the Lyapunov and Riccati equations.
lyapunov-equations: >-
  {% if labels | length > 1 %}So the entries {{ labels | series }} of the equation are{% else %}{% if put_in %}With one state
  the equation is ${{ put_in }} = 0$, that is{% else %}With ${{ letter }} = {{ unknown }}$ the equation is{% endif %}{% endif %}
lyapunov-product: >-
  Write the symmetric unknown as ${{ letter }} = {{ unknown }}$. Then
lyapunov-unknown: >-
  Write the symmetric unknown as ${{ letter }} = {{ unknown }}$.
lyapunov-sum: >-
  {% if discrete %}and{% else %}and {{ other }} is its transpose, so{% endif %}
lyapunov-transposed: >-
  {% if not discrete %}and {{ other }} is its transpose.{% endif %}
in-turn: >-
  {% if entry %}Entry {{ label }}{% else %}The equation {{ label }}{% endif %}
  {% if changed %}then reads {{ reduced }}, so{% else %}gives{% endif %} {{ result }}.
in-turn-back: >-
  Substituting back gives {{ results | series }}.
lyapunov-solved: >-
  {% if in_short is defined %}Its entries on and above the diagonal are {{ size }} linear equations, with the solution{% else %}
  {{ "Solving these " ~ size ~ " linear equations gives" if size > 1 and not (in_turn is defined and in_turn) else "Therefore" }}{% endif %}
  {% if inline is defined %}{{ equation }}.{% endif %}
gramian-stable: >-
  {% if claims[0].true %}All eigenvalues lie{% else %}If {{ claims[0].value }}, all eigenvalues lie{% endif %}
  {{ "inside the unit circle, so the sum" if discrete else "in the open left half-plane, so the integral" }}
  that defines the Gramian converges, and it is the unique solution of the Lyapunov equation
  {% if discrete and dual %}$A'WA - W + C'C = 0${% elif discrete %}$AWA' - W + BB' = 0${% elif dual %}$A'W + WA + C'C = 0${% else %}$AW + WA' + BB' = 0${% endif %}. Here
gramian-unstable: >-
  Not all eigenvalues are stable, so the {{ "sum" if discrete else "integral" }} converges only if the
  {{ "output does not see" if dual else "input does not excite" }} those that are not.
gramian-check: This $W$ solves its Lyapunov equation,
gramian-zero: The {{ "output sees" if dual else "input excites" }} no mode at all, so
gramian-subspace: >-
  The Gramian lies in the span of the {{ "rows of" if dual else "columns of" }} $W_{{ "o" if dual else "c" }}$, with the basis {{ equation }}.
gramian-restricted: On this subspace the system is described by
gramian-diverges: >-
  There is no Gramian over an infinite horizon. {% if lasting.count %}The {{ "output sees" if dual else "input excites" }} the
  {{ "mode" if lasting.count == 1 else "modes" }} {{ lasting.value }}, which {{ "does" if lasting.count == 1 else "do" }}{% else %}Of the modes
  that enter it, {{ modes.value }}, {{ "the one" if modes.count == 1 else "at least one" }} does{% endif %} not decay, so the
  {{ "sum" if discrete else "integral" }} diverges.
gramian-restricted-stable: >-
  {% if not claims[0].true %}If {{ claims[0].value }}, its{% else %}Its{% endif %} roots are stable, so this system has a Gramian $X$, with
  {% if discrete %}$A_r X A_r' - X + B_r B_r' = 0${% else %}$A_r X + X A_r' + B_r B_r' = 0${% endif %}. Here
gramian-lifted: In the original coordinates,
gramian-integral: >-
  The Gramian is the integral of {% if dual %}$(C e^(At))'(C e^(At))${% elif varies %}$(e^(A(T - t)) B)(e^(A(T - t)) B)'${% else %}$(e^(At) B)(e^(At) B)'${% endif %}
  over the horizon, so the matrix exponential comes first.
gramian-by-lyapunov: >-
  No two eigenvalues {{ "multiply to one" if discrete else "add up to zero" }}, so
  {% if discrete and dual %}$A'XA - X + C'C = 0${% elif discrete %}$AXA' - X + BB' = 0${% elif dual %}$A'X + XA + C'C = 0${% else %}$AX + XA' + BB' = 0${% endif %}
  has one solution. Here
gramian-telescoped: >-
  With this $X$ the {{ "sum telescopes" if discrete else "integrand is a derivative" }}, and only the two ends remain:
gramian-integrand: The integrand is made of
gramian-integrated: >-
  {{ "The Gramian is its value at the end of the horizon less that at $0$," if by_ends else "Integrating," if states == 1 else "Integrating entry by entry," }}
gramian-antiderivative: >-
  {{ "An" if scalar else "Entry by entry, an" }} antiderivative is ${{ function }} = {{ antiderivative }}$.
gramian-sum: >-
  The Gramian is the sum of {% if dual %}$(C A^k)'(C A^k)${% elif varies %}$(A^(N - 1 - k) B)(A^(N - 1 - k) B)'${% else %}$(A^k B)(A^k B)'${% endif %}
  over the steps from $k = 0${% if steps %} to $N - 1$, with $N = {{ steps }}${% endif %}.
gramian-summed: Adding up,
matrix-power: >-
  By the Cayley–Hamilton theorem, as for the exponential{% if singular %}, and with $delta(k)$ for the pulse that is $1$ at $k = 0$ and $0$ elsewhere{% endif %},
gramian-geometric: Each entry is a sum of geometric series, so
gramian-determinant: >-
  {% if once("gramian-determinant") %}A Gramian is always positive semidefinite, so it is definite exactly when it is
  not singular,{% else %}It is definite unless it is singular,{% endif %}
gramian-by-rank: >-
  The Gramian is positive definite exactly when the {{ "observability" if dual else "controllability" }} matrix has
  full rank{{ ", counting only as many of its blocks as there are steps" if limited }}.
gramian-definite: >-
  The Gramian is {% if it.true %}positive definite, so over this horizon
  {{ "the output determines the initial state" if dual else "the input can reach every state" }}.{% elif it.false %}singular, and so not
  positive definite: over this horizon {{ "some initial state leaves no trace in the output" if dual else "some state cannot be reached" }}.{% else %}positive
  definite if and only if {{ it.value }}.{% endif %}
symmetric-part: The weight {{ weight }} is not symmetric. A quadratic form sees only the symmetric part, so use
riccati-needs-stabilizable: A stabilizing solution can exist only if the system is {{ "detectable" if dual else "stabilizable" }}.
not-stabilizable: >-
  There is no stabilizing solution. No {{ "gain moves the unobservable" if dual else "feedback moves the uncontrollable" }} {{ "mode" if modes.count == 1 else "modes" }}
  {{ modes.value }}, so no {{ "observer" if dual else "closed loop" }} is stable.
scalar-riccati: >-
  {% if filled and linear and not cleared %}With the numbers put in, the equation is
  {% elif filled %}With the numbers put in, the equation is ${{ filled }} = 0$, {{ "or with its denominator cleared" if cleared else "that is" }}
  {% else %}With one state{{ ", and its denominator cleared," if cleared }} the equation is{% endif %} {{ quadratic }}
  {%- if factors %}, or ${{ factors }} = 0${% endif %}.
  {% if by_formula %}The quadratic formula gives {{ by_formula }}, so its solutions are{% elif it.count > 1 %}Its real solutions are{% elif it.count %}Its one real solution is{% else %}It has no real solution,{% endif %}
scalar-root: >-
  {% if first %}A solution is stabilizing if the pole of the {{ "error" if dual else "closed loop" }},
  ${{ loop }} = {{ in_numbers }}$, {{ "lies inside the unit circle" if discrete else "is negative" }}.{% endif %}
  For $P = {{ root }}$ the pole is {% if root.rounded and pole.decimals %}about {{ pole.decimals }}{% else %}{{ "about " if pole.rounded }}{{ pole.value }}{% endif %}, which is
  {% if stable.true %}stable.{% elif stable.false %}not stable.{% else %}stable if {{ stable }}.{% endif %}
scalar-chosen: So the stabilizing solution is
riccati-entries: >-
  So the entries {{ labels | series }} of the equation{{ ", with their denominator cleared," if cleared }} are
riccati-terms: >-
  Write the symmetric unknown as $P = {{ unknown }}$. The equation is made of
riccati-loop: >-
  The choice among their roots follows from the gain and the polynomial of the {{ "error" if dual else "closed loop" }},
  whose coefficients must all be positive for stability:
entry-eliminated: Entry {{ label }} gives {{ claims[0] }}.
entry-solved: >-
  Entry {{ label }} {{ "now" if not first }} reads {{ claims[0] }}{% if factored %}, that is ${{ factored }} = 0${% endif %}{% if roots.count > 1 %},
  with the {{ "real" if factored }} solutions {% if by_formula %}{{ by_formula }}, that is {% endif %}{{ "about " if roots.rounded }}{{ roots }}.
  {% if by_loop %}Stability needs {{ need }}, so{% elif need %}The stabilizing solution is positive semidefinite, which needs {{ need }}, so
  {% else %}Try{% endif %}{% else %}, so{% endif %} ${{ unknown }} = {{ unknown.value }}$.
riccati-diagonal: >-
  Here $A$, {{ Q }} and ${{ push }} = {{ push.value }}$ are diagonal, so try a diagonal $P$. With their entries $a$, $q$ and $g$,
  each state has the equation $2 a p - g p^2 + q = 0$ and the pole $a - g p$, which is negative only for the larger root,
  $p = (a + sqrt(a^2 + g q))/g$.
riccati-diagonal-entry: >-
  The equation ${{ left }} = 0$ gives ${{ unknown }} = {{ root }}$.
riccati-assembled: >-
  There is at most one stabilizing solution, and the poles below confirm that it is
riccati-unweighted: >-
  {% set several = modes.count > 1 %}There is no stabilizing solution.
  {% if unseen and dual %}No noise reaches the {{ "states" if unseen | length > 1 else "state" }} {{ unseen | series }}, directly or through another state.
  {% elif unseen %}The cost puts no weight on the {{ "states" if unseen | length > 1 else "state" }} {{ unseen | series }}, directly or through another state.{% endif %}
  The {{ "modes" if several else "mode" }} {{ modes.value }} on the {{ "unit circle" if discrete else "imaginary axis" }}
  {{ "are" if several else "is" }} {{ "thus" if unseen }} {{ "not excited by" if dual else "not seen by" }} {{ Q }}, so the optimal gain leaves
  {{ "them" if several else "it" }} there, and the {{ "error" if dual else "closed loop" }} is not asymptotically stable.
rubric-riccati-unweighted: >-
  Names the mode on the boundary of stability that has no weight
return-difference-plant: >-
  {% if again is defined and again %}The same method serves for the transposed model, with{% else %}Here the poles can be found before $P$. They follow from{% endif %}
return-difference: >-
  {% if again is defined and again %}Now {% if discrete %}$S = {{ pivot }}$, {% endif %}$F = {{ gain }}$, and {{ p }} belongs to {{ loop }}. So
  ${{ it }} = {{ written }}$.{% else %}
  Let {% if discrete %}$S = {{ pivot }}$ and {% endif %}$F = {{ gain }}$, and let ${{ p }} = {{ s }}^2 + c_1 {{ s }} + c_0$ be the
  characteristic polynomial of {{ loop }}. By the return difference identity, ${{ "S" if discrete else R }} {{ p }} {{ mirrored[0] }}$ equals
  ${{ it }} = {{ R }} {{ a }} {{ mirrored[1] }} + {{ mirrored[2] }}' {{ Q }} {{ N }}$. Multiplied out, ${{ it }} = {{ written }}$.{% endif %}
return-difference-even: >-
  Comparing coefficients gives $c_0^2 = {{ constant }}$ and $2 c_0 - c_1^2 = {{ middle }}$. Stability needs $c_0$ and $c_1$ to be positive, so
return-difference-matched: >-
  Its values at $z = 1$ and $z = -1$, and its coefficient of $z^2$, give $S (1 + c_1 + c_0)^2 = {{ ends[0] }}$,
  $S (1 - c_1 + c_0)^2 = {{ ends[1] }}$ and $S c_0 = {{ outer }}$. {% if again is defined and again %}As before,{% else %}For a stable $p$ both brackets are positive. So with
  $sigma = sqrt(S)$, the square roots of the first two have the half difference $sigma c_1$, and the mean $sigma (1 + c_0)$, which is{% endif %}
return-difference-mean: >-
  {{ equation }}.
return-difference-root: >-
  So $sigma^2 - m sigma + S c_0 = 0$, and $abs(c_0) < 1$ needs the larger root:
return-difference-gain: >-
  The gain $F = [f_1, f_2]$ gives the polynomial ${{ a }} + F {{ N }}$. Matching it with {{ p }},
return-difference-linear: >-
  {% if discrete %}With $S$ and $F$ known, the equations ${{ lefts[0] }} = S - {{ R }}$, ${{ lefts[1] }} = S F'$ and ${{ lefts[2] }} = S F' F - {{ Q }}$
  {% else %}With $F$ known, the equations ${{ lefts[1] }} = F' {{ R }}$ and ${{ lefts[2] }} = F' {{ R }} F - {{ Q }}${% endif %} are linear in
  $P = {{ unknown }}$. Three independent entries are
hamiltonian: The poles of the closed loop are the stable eigenvalues of the Hamiltonian matrix
pencil: The poles of the closed loop are the stable eigenvalues of the pencil $M - z N$, on state, costate and input, with
pencil-singular: >-
  There is no stabilizing solution. $M + N$ is singular, so the pencil has the eigenvalue $-1$ on the unit circle.
cayley-transform: >-
  The map $s = (z - 1)/(z + 1)$ takes the unit disc to the left half-plane, and the pencil to a Hamiltonian matrix:
  the first {{ size }} rows and columns of $(M + N)^-1 (M - N)$,
hamiltonian-by-root-locus: >-
  Its determinant need not be expanded. As for the symmetric root locus,
  $det(sI - H) = {{ "-" if odd }}(a(s) a(-s) + v(-s)' {{ Q }} v(s)/{{ R }})$, with
hamiltonian-polynomial: The characteristic polynomial of $H$ is even, so its roots come in pairs $±lambda$,
on-the-axis: >-
  There is no stabilizing solution. The Hamiltonian matrix has an eigenvalue on the imaginary axis, and every solution
  leaves a pole of the closed loop {{ "on the unit circle" if discrete else "there" }}.
stable-factor: >-
  Gather the stable roots in the monic polynomial $p(s)$, so that {{ claims[0] }}.
  {% if order == 2 %}For $p(s) = s^2 + c_1 s + c_0$ this says $c_0^2 = {{ even[0] }}$ and $2 c_0 - c_1^2 = {{ even[1] }}$, and stability
  needs both to be positive.{% endif %} So
stable-factor-at: At $H$ this polynomial gives
stable-subspace: >-
  The stable subspace of $H$ is the null space of $p(H)$, and it is spanned by the columns of $[I; P]$. Solving the
  linear equations {{ claims[0] }} gives
riccati-gain: With one {{ "output" if dual else "input" }} these poles fix the gain $F = {{ meaning }}$, by Ackermann's formula,
riccati-ackermann-factors: Ackermann's formula needs
riccati-linear: >-
  With the gain known the equations for $P$ are linear, {{ equations | series }}. {% if is_large | default(false) %}In the entries $p_ij = p_ji$ of $P$
  {% else %}For $P = {{ unknown }}$ {% endif %}they read
riccati-from-entries: Comparing the entries, one at a time, gives
riccati-from-gain: With the gain known the equations for $P$ are linear, {{ claims[0] }} and {{ claims[1] }}. Their solution is
riccati-check: This $P$ {{ "is symmetric and" if states > 1 }} leaves no residual in the equation. Its gain is
riccati-closed-loop: and the {{ "error" if dual else "closed loop" }} has the polynomial
riccati-confirmed: With it the {{ "error" if dual else "closed loop" }} has the polynomial
riccati-stable: >-
  {% if poles %}{% set rough = solution is defined and solution.rounded and poles.decimals %}
  The {{ "double " if poles.count == 1 and order == 2 }}{{ "poles" if poles.count > 1 else "pole" }}
  {%- if rough or poles.rounded %}, about {{ rough or poles.value }},{% else %} {{ poles.value }}{% endif %} {{ "lie" if poles.count > 1 else "lies" }}
  {% elif order == 2 and claims[0].true and discrete %}As $z^2 + c_1 z + c_0$ it passes Jury's test, $abs(c_0) < 1$ and $abs(c_1) < 1 + c_0$, so its roots lie
  {% elif order == 2 and claims[0].true %}It is a quadratic with positive coefficients, so its roots lie{% else %}Its {{ "roots lie" if order > 1 else "root lies" }}{% endif %}
  {{ "inside the unit circle" if discrete else "in the open left half-plane" }}{% if not claims[0].true %}
  if {{ claims[0].value }}{% endif %}.
riccati-krylov: The {{ "observability" if dual else "controllability" }} matrix is
riccati-hamiltonian-route: >-
  The poles of the closed loop are the stable eigenvalues of the Hamiltonian matrix $H = {{ formula_of }}$.
riccati-pencil-route: >-
  The poles of the {{ "error" if dual else "closed loop" }} are the stable eigenvalues of the pencil on state, costate and input,
  {% if dual %}that of the regulator for the transposed model.{% elif cross %}$[A, 0, B; -Q, I, -N; N', 0, R] - z [I, 0, 0; 0, A', 0; 0, -B', 0]$.{% else %}$[A, 0, B; -Q, I, 0; 0, 0, R] - z [I, 0, 0; 0, A', 0; 0, -B', 0]$.{% endif %}
riccati-by-subspace: >-
  No eigenvalue lies on the {{ "unit circle" if discrete else "imaginary axis" }}, and the subspace of the stable ones is
  spanned{{ ", in state and costate," if discrete }} by the columns of a matrix $[I; P]$. So this $P$ is the one stabilizing solution.
  That defines its entries exactly{% if rational %}, as algebraic numbers of degree up to {{ degree }}{% endif %}. Their
  certified decimals are
riccati-pencil-polynomial: The roots of its determinant come in pairs $z$ and $1/z$,
riccati-named-entries: >-
  The stabilizing solution of the Riccati equation fixes the following numbers exactly. Long expressions in them are
  printed rounded.
