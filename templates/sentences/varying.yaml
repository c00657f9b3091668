# Models and noises that depend on time.
constant-k: >-
  The $k$ in the data is a constant parameter, the same at every step; it is not the number of the step.

varying-response: >-
  {% set from_zero = "Phi(" ~ t ~ ", 0)" if "A" in varying else "A^k" if discrete else "e^(At)" %}
  {% if not driven %}With no input the state is ${{ from_zero }} x_0$.{% else %}By variation of constants the state is
  {% if started %}the free part ${{ from_zero }} x_0$ plus{% endif %} the forced part, which is the
  {% if discrete %}sum over ${{ dummy }} = 0$ to $k - 1$ of
  {% if "A" in varying %}$Phi(k, {{ dummy }} + 1) B{% if "B" in varying %}({{ dummy }}){% endif %} u({{ dummy }})$.
  {% else %}$A^{{ dummy }} B{% if "B" in varying %}(k - 1 - {{ dummy }}){% endif %} u(k - 1 - {{ dummy }})$.{% endif %}
  {% else %}integral over {{ dummy }} from $0$ to $t$ of
  ${% if "A" in varying %}Phi(t, {{ dummy }}){% else %}e^(A(t - {{ dummy }})){% endif %} B{% if "B" in varying %}({{ dummy }}){% endif %} u({{ dummy }})$.
  {% endif %}{% endif %}
  {% if "A" in varying %}As $A$ varies, its transition matrix $Phi$ takes the place of the {{ "power" if discrete else "exponential" }}.
  {% else %}The matrix $A$ is constant, so first find ${{ from_zero }}$.{% endif %}
transition-scalar: With one state it is the exponential of the integral of $A$,
varying-input: The input is $u = {{ signal }}$.
varying-impulse: >-
  A unit impulse{{ " on every input" if inputs > 1 }} moves the state at once by
  {{ "the sum of the columns of" if inputs > 1 }} $B$ at $t = 0$, and then it moves freely. So for $t > 0$ the forced part is
varying-integrand: The integrand is
varying-summand: The term of the sum is
varying-pulse: >-
  The pulse at step {{ step }} leaves one term of the sum. It counts for $k > {{ step }}$, and before that is cancelled by pulses $delta$:
varying-summed: Summed entry by entry, the forced part is
varying-piece: >-
  At $t = {{ start }}$ a piece of $Bu$ begins, which in the time since then is {{ piece }}. From rest it gives
rubric-varying-integrand: The integrand
rubric-varying-summand: The term of the sum

varying-rank-test: >-
  The matrices depend on time, so the blocks $A^i B$ of the usual test give way to those of Silverman and Meadows:
  each is $A$ times the one before, less the derivative of that one. They are
varying-blocks: Side by side they make
varying-columns: >-
  {{ "Columns" if columns | length > 1 else "Column" }} {{ columns | map("string") | list | series }} {{ "have" if columns | length > 1 else "has" }} the minor
varying-determinant: Its determinant is
varying-rank: >-
  {% if by_cases %}The rank at almost all times is the order of the largest minor that is not identically zero in $t$:
  {% elif constant %}This is never zero, so at all times{% elif full %}This is not identically zero, so at all but isolated times
  {% else %}The rank is never full. At all but isolated times{% endif %}
varying-controllable: >-
  {% set where = "over these steps" if discrete else "on every interval of time" ~ (" that holds no pole of the data" if poles else "") %}
  {% if it.true %}The rank is full, so the system is controllable {{ where }}.
  {% elif it.false and discrete %}The rank is less than {{ states }}, so the system is not controllable {{ where }}.
  {% elif it.false %}The data is analytic in $t$, so the test is also necessary: the system is controllable on no interval of time.
  {% else %}The system is controllable {{ where }} exactly if {{ it.value }}.{% endif %}
varying-effects: >-
  The input of step $k$ enters through $B(k)$, and $A$ then carries it on. So it adds $M_k u(k)$ to the state at step
  {{ steps }}, where $M_k = A^({{ steps - 1 }} - k) B(k)$.
varying-reach: From the last step back, these make

varying-steer: >-
  The input at time $t$ reaches the final state through ${{ moved }} =
  {% if "A" in varying %}Phi({{ end }}, t){% else %}e^(A({{ end }} - t)){% endif %} {{ "B(t)" if "B" in varying else "B" }}$, and the Gramian $W$ is
  the integral of ${{ moved }} {{ moved }}'$ from $0$ to {{ end }}.
  {% if "A" in varying %}First find the transition matrix $Phi$.{% else %}First find $e^(At)$.{% endif %}
varying-moved: Then
varying-square: and the integrand is
varying-gramian: Between the limits, the Gramian is
varying-gramian-sum: The Gramian is the sum of the $M_k M_k'$,
varying-normal: >-
  Whatever the input adds to the state lies in the range of $W$, which is singular. All of that range is orthogonal to
varying-input-steps: >-
  The input of least energy is $M_k' {{ eta }}$ at step $k$. With a column for each step, from $k = 0$,

kalman-varying: >-
  The steps count from $k = 0$.{% if "Rv" in varying %} Update $k$ takes $R_v$ at step $k$.{% endif %}{% if "Qw" in varying %} The
  prediction from update $k$ to update $k + 1$ takes $Q_w$ at step $k$.{% endif %}
bucy-information: >-
  With no process noise, all that is unknown is the initial state, and the information about it grows by the
  observability Gramian. So $P = Phi {{ start }} (I + {{ letter }} {{ start }})^-1 Phi'$, where $Phi$ is the transition matrix from time $0$,
  and {{ letter }} is the integral of $(C Phi)' {{ noise }}^-1 (C Phi)$ from $0$ to $t$.
bucy-seen: The integrand comes from
bucy-spread: Therefore
bucy-factor: Both noises vary by the same factor,
bucy-linear: >-
  {% if factor %}So $P/{{ factor }}$ obeys a Riccati equation with constant data: the noises are divided by {{ factor }}, and half its
  relative rate of growth is taken off the diagonal of $A$. Writing $P = {{ factor }} Y X^-1${% else %}Writing $P = Y X^-1${% endif %}
  makes the equation linear: $Z = [X; Y]$ obeys $Zdot = HZ$, with $X = I$ and $Y = {{ start }}$ at $t = 0$, and with the Hamiltonian matrix
bucy-commutes: The values of $H$ at different times commute, so its transition matrix is the exponential of
bucy-exponential: which is
bucy-triangular: In a suitable order these equations are triangular. Solved one at a time, they give the transition matrix
bucy-blocks: Times the initial value $[I; {{ start }}]$, this gives
