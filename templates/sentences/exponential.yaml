# The matrix exponential.
expm-check: This is $I$ at $t = 0$, and its derivative is $A e^(At)$.
interpolation: >-
  By the Cayley–Hamilton theorem every power of $A$ is a combination of the lower ones, so $e^(At) = {{ series }}$,
  and each eigenvalue obeys $e^(lambda t) = {{ at_root }}$.
  {% if repeated %}At a repeated eigenvalue the derivatives of this equation with respect to $lambda$ hold too.{% endif %}
  {% if not named %}{% if paired %}A complex eigenvalue gives two equations, its real and imaginary parts.{% endif %} So{% endif %}
interpolation-solved: Solving these linear equations gives
expm-sum: Therefore
laplace: The Laplace transform of $e^(At)$ is the inverse of
resolvent-adjugate: The adjugate, which is the transposed matrix of cofactors, is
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
jordan-exponential: >-
  The exponential is taken block by block: an eigenvalue $lambda$ gives $e^(lambda t)${% if paired %}, and a pair
  $sigma ± j omega$ gives $e^(sigma t)$ times a rotation by $omega t${% endif %}{% if chained %}; along a chain the
  factors $t$, $t^2/2$ and so on appear above the diagonal{% endif %}. So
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
projections-split: Multiplying out confirms that
series-summed: >-
  {% if repeated %}On each projection $P$ split $A$ into $lambda I$ and $A - lambda I$. The first gives the factor $e^(lambda t)$,
  and the series of the second has only finitely many terms.{% else %}So $A^k P = lambda^k P$ for each projection $P$, and on it the series
  sums to $e^(lambda t) P$.{% endif %}
  {{ "Two conjugate terms add up to twice their real part." if paired }} Therefore
scalar-flow: With one state, {{ equation }}.
# The matrix power.
power-expm-check: This is $I$ at $k = 0$, and putting $k + 1$ for $k$ multiplies it by $A$.
power-interpolation: >-
  By the Cayley–Hamilton theorem every power of $A$ is a combination of the lower ones, so $A^k = {{ series }}$,
  and each eigenvalue obeys $lambda^k = {{ at_root }}$.
  {% if repeated %}At a repeated eigenvalue the derivatives of this equation with respect to $lambda$ hold too.{% endif %}
  {% if singular %}At $lambda = 0$ the power is the pulse $delta(k)$, which is $1$ at $k = 0$ and $0$ elsewhere.{% endif %}
  {% if not named %}{% if paired %}A complex eigenvalue $r e^(j theta)$ has the power $r^k e^(j k theta)$ and gives two
  equations, its real and imaginary parts.{% endif %} So{% endif %}
power-laplace: The $z$-transform of $A^k$ is $z$ times the inverse of
power-inverse-laplace: >-
  Now multiply by $z$. The inverse transform of {% if repeated %}$z(z - lambda)^(-m-1)$ is $lambda^(k-m)$ times the binomial
  coefficient of $k$ over $m${% else %}$z(z - lambda)^-1$ is $lambda^k${% endif %}.
  {% if singular %}For $lambda = 0$ this is a unit pulse $delta$ at $k = {{ "m" if repeated else "0" }}$.{% endif %}
  {{ "Two conjugate terms add up to twice their real part." if paired }} Therefore
power-jordan-exponential: >-
  The power is taken block by block: an eigenvalue $lambda$ gives $lambda^k${% if paired %}, and a pair
  $r e^(± j theta)$ gives $r^k$ times a rotation by $k theta${% endif %}{% if chained %}; along a chain
  $k lambda^(k-1)$ and the further binomial terms appear above the diagonal{% endif %}.
  {% if singular %}A zero eigenvalue gives the pulse $delta(k)$, which is $1$ at $k = 0$ and $0$ elsewhere.{% endif %} So
power-series: Look for a pattern in the powers of $A$.
power-series-shift: >-
  A multiple of $I$ commutes with every matrix, so the binomial theorem applies to $A^k = ({{ shift }} I + N)^k$ with
power-series-ends: >-
  Since {{ claims[0] }}, {% if singular %}only the lower powers are left, each marked by a unit pulse
  $delta${% else %}the binomial sum ends there{% endif %}, and
power-series-summed: >-
  {% if repeated %}On each projection $P$ split $A$ into $lambda I$ and $A - lambda I$. The binomial sum of their $k$th power
  has only a few terms that are not zero.{% else %}So $A^k P = lambda^k P$ for each projection $P$.{% endif %}
  {% if singular %}For $lambda = 0$ the power is the pulse $delta(k)$, which is $1$ at $k = 0$ and $0$ elsewhere.{% endif %}
  {{ "Two conjugate terms add up to twice their real part." if paired }} Therefore
rubric-power-interpolation: An equation for each eigenvalue
rubric-power-series-ends: Why the sum ends
