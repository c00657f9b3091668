# Gramians, and the Lyapunov and Riccati equations.
lyapunov-equations: Write the symmetric unknown as ${{ letter }} = {{ unknown }}$. Entry by entry the equation reads
lyapunov-solved: "{{ 'Solving these ' ~ size ~ ' linear equations gives' if size > 1 else 'Therefore' }}"
gramian-stable: >-
  {% if claims[0].true %}All eigenvalues lie{% else %}If {{ claims[0].value }}, all eigenvalues lie{% endif %}
  {{ "inside the unit circle, so the sum" if discrete else "in the open left half-plane, so the integral" }}
  that defines the Gramian converges, and it is the unique solution of the Lyapunov equation
  {% if discrete and dual %}$A'WA - W + C'C = 0${% elif discrete %}$AWA' - W + BB' = 0${% elif dual %}$A'W + WA + C'C = 0${% else %}$AW + WA' + BB' = 0${% endif %}. Here
gramian-unstable: >-
  Not all eigenvalues are stable, so the {{ "sum" if discrete else "integral" }} converges only if the
  {{ "output does not see" if dual else "input does not excite" }} those that are not.
gramian-zero: The {{ "output sees" if dual else "input excites" }} no mode at all, so
gramian-subspace: >-
  The Gramian lies in the span of the {{ "rows of" if dual else "columns of" }} $W_{{ "o" if dual else "c" }}$, with the basis {{ equation }}.
gramian-restricted: On this subspace the system is described by
gramian-diverges: >-
  There is no Gramian over an infinite horizon. Of the modes that enter it, {{ modes.value }},
  {{ "the one" if modes.count == 1 else "at least one" }} does not decay, so the {{ "sum" if discrete else "integral" }} diverges.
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
gramian-integrated: Integrating entry by entry,
gramian-sum: >-
  The Gramian is the sum of {% if dual %}$(C A^k)'(C A^k)${% elif varies %}$(A^(N - 1 - k) B)(A^(N - 1 - k) B)'${% else %}$(A^k B)(A^k B)'${% endif %}
  over the steps from $k = 0$.
gramian-summed: Adding up,
matrix-power: >-
  By the Cayley–Hamilton theorem, as for the exponential{% if singular %}, and with $delta(k)$ for the pulse that is $1$ at $k = 0$ and $0$ elsewhere{% endif %},
gramian-geometric: Each entry is a sum of geometric series, so
gramian-determinant: A Gramian is always positive semidefinite, so it is definite exactly when it is not singular,
gramian-by-rank: >-
  The Gramian is positive definite exactly when the {{ "observability" if dual else "controllability" }} matrix has
  full rank{{ ", counting only as many of its blocks as there are steps" if limited }}.
gramian-definite: >-
  The Gramian is {% if it.true %}positive definite.{% elif it.false %}singular, and so not positive definite.{% else %}positive
  definite if and only if {{ it.value }}.{% endif %}
symmetric-part: The weight {{ weight }} is not symmetric. A quadratic form sees only the symmetric part, so use
riccati-needs-stabilizable: A stabilizing solution can exist only if the system is {{ "detectable" if dual else "stabilizable" }}.
not-stabilizable: >-
  There is no stabilizing solution. No {{ "gain moves the unobservable" if dual else "feedback moves the uncontrollable" }} {{ "mode" if modes.count == 1 else "modes" }}
  {{ modes.value }}, so no {{ "observer" if dual else "closed loop" }} is stable.
scalar-riccati: >-
  With one state{{ ", and its denominator cleared," if cleared }} the equation is {{ quadratic }}.
  {% if it.count > 1 %}Its real solutions are{% elif it.count %}Its one real solution is{% else %}It has no real solution,{% endif %}
scalar-root: >-
  {% if first %}A solution is stabilizing if the pole of the closed loop,
  {{ loop }}, {{ "lies inside the unit circle" if discrete else "is negative" }}.{% endif %}
  For $P = {{ root }}$ the pole is {{ pole.value }}, which is
  {% if stable.true %}stable.{% elif stable.false %}not stable.{% else %}stable if {{ stable }}.{% endif %}
scalar-chosen: So the stabilizing solution is
riccati-entries: >-
  Write the symmetric unknown as $P = {{ unknown }}$. The entries {{ labels | series }} of the
  equation{{ ", with their denominator cleared," if cleared }} are
entry-eliminated: Entry {{ label }} gives {{ claims[0] }}.
entry-solved: >-
  Entry {{ label }} {{ "now" if not first }} reads {{ claims[0] }}{% if roots.count > 1 %}, with the solutions
  {{ roots }}. Only ${{ unknown }} = {{ unknown.value }}$ leads to a stable closed loop.{% else %}, so
  ${{ unknown }} = {{ unknown.value }}$.{% endif %}
riccati-assembled: >-
  There is at most one stabilizing solution, and the check below shows that it is this one:
hamiltonian: The poles of the closed loop are the stable eigenvalues of the Hamiltonian matrix
pencil: The poles of the closed loop are the stable eigenvalues of the pencil $M - z N$, on state, costate and input, with
pencil-singular: >-
  There is no stabilizing solution. $M + N$ is singular, so the pencil has the eigenvalue $-1$ on the unit circle.
cayley-transform: >-
  The map $s = (z - 1)/(z + 1)$ takes the unit disc to the left half-plane, and the pencil to a Hamiltonian matrix:
  the first {{ size }} rows and columns of $(M + N)^-1 (M - N)$,
hamiltonian-polynomial: Its characteristic polynomial is even, so its roots come in pairs $±lambda$,
on-the-axis: >-
  There is no stabilizing solution. The Hamiltonian matrix has an eigenvalue on the imaginary axis, and every solution
  leaves a pole of the closed loop {{ "on the unit circle" if discrete else "there" }}.
stable-factor: >-
  Gather the stable roots in the monic polynomial $p(s)$, so that {{ claims[0] }}:
stable-subspace: >-
  The stable subspace of $H$ is the null space of $p(H)$, and it is spanned by the columns of $[I; P]$. Solving the
  linear equations {{ claims[0] }} gives
riccati-gain: With one {{ "output" if dual else "input" }} these poles fix the gain $F = {{ meaning }}$, by Ackermann's formula,
riccati-from-gain: With the gain known the equations for $P$ are linear, {{ claims[0] }} and {{ claims[1] }}. Their solution is
riccati-check: This $P$ is symmetric and leaves no residual in the equation. Its gain is
riccati-closed-loop: and the {{ "error" if dual else "closed loop" }} has the polynomial
riccati-stable: >-
  Its roots lie {{ "inside the unit circle" if discrete else "in the open left half-plane" }}{% if not claims[0].true %}
  if {{ claims[0].value }}{% endif %}.
riccati-krylov: The {{ "observability" if dual else "controllability" }} matrix is
riccati-hamiltonian-route: >-
  The poles of the closed loop are the stable eigenvalues of the Hamiltonian matrix $H = {{ formula_of }}$.
riccati-pencil-route: >-
  The poles of the closed loop are the stable eigenvalues of the pencil on state, costate and input,
  {% if dual %}that of the regulator for the transposed model.{% elif cross %}$[A, 0, B; -Q, I, -N; N', 0, R] - z [I, 0, 0; 0, A', 0; 0, -B', 0]$.{% else %}$[A, 0, B; -Q, I, 0; 0, 0, R] - z [I, 0, 0; 0, A', 0; 0, -B', 0]$.{% endif %}
riccati-by-subspace: >-
  No eigenvalue lies on the {{ "unit circle" if discrete else "imaginary axis" }}, and the subspace of the stable ones is
  spanned{{ ", in state and costate," if discrete }} by the columns of a matrix $[I; P]$. So this $P$ is the one stabilizing solution of
  {{ claims[0] }}. That defines its entries exactly{% if rational %}, as algebraic numbers of degree up to {{ degree }}{% endif %}. Their
  certified decimals are
riccati-pencil-polynomial: The roots of its determinant come in pairs $z$ and $1/z$,
riccati-named-entries: >-
  The stabilizing solution of the Riccati equation fixes the following numbers exactly. Long expressions in them are
  printed rounded.
