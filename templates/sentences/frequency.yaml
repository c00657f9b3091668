# Frequency responses, margins and norms.
ask-frequency-response: >-
  Find the magnitude and the phase of the frequency response{{ ", and the bandwidth," if inputs == 1 and outputs == 1 }}
  for {{ the_system }}
ask-margins: Find the gain, phase and delay margins of {{ the_loop }} {{ the_system }}
ask-norm: Find the H-infinity norm, the frequency of the peak, and the $H_2$ norm of {{ the_system }}
ask-small-gain: >-
  Use the small-gain theorem to find how large a stable uncertainty $Delta$ in feedback may
  be{{ ", and to test the one given," if "uncertainty" in given }} for {{ the_system }}
ask-observer-noise: >-
  Find the transfer function from measurement noise to the error of the {{ "current" if options.kind == "current" }}
  observer{{ ", and its bandwidth," if states == 1 }} for {{ the_system }}

band-roots: >-
  {% if not number %}No frequency above zero solves this.
  {% elif linear and not unsure %}So
  {% else %}{{ "The only root" if number == 1 else "The roots" }} {{ "with $-1 <= cos(omega) < 1$" if discrete else "above zero" }}{% if unsure and number == 1 %},
  when {{ unsure[0] }}, is{% elif unsure %}, as far as the parameters put them there, are{% else %} {{ "is" if number == 1 else "are" }}{% endif %}{% endif %}

response-at-frequency: >-
  {% if single %}At ${{ s }} = {{ point }}$, the numerator and the denominator of $G$ are{% else %}Each entry of $G$ is
  taken at ${{ s }} = {{ point }}$.{% endif %}
response-euler: By Euler's formula the point on the unit circle is ${{ euler }}$, so {{ parts }}.
response-factors: >-
  Put ${{ s }} = {{ point }}$ in each factor of $G$:
factor-values: At this frequency the {{ "factors are" if values | length > 1 else "factor is" }} {{ values | series }}.
response-squares: >-
  Add the squares of the real and imaginary parts, and use $cos(omega)^2 + sin(omega)^2 = 1$:
response-factor-angle: >-
  A factor $z - c$ with $|c| < 1$ is $z(1 - c/z)$, so its angle is $omega + arctan(c sin(omega)/(1 - c cos(omega)))$.
response-magnitude: >-
  {% if not single %}The magnitudes of the entries are{% elif infinite %}This is a pole, so the magnitude is
  {% else %}The magnitude is $|N|/|D|$:{% endif %}
response-phase: >-
  {% if not exists %}At a pole or a zero there is no phase.{% else %}The phase adds the angles of the factors above
  the line and subtracts those below it, followed up from frequency zero as on a Bode plot.{% if quadratic %}
  The angle of $a + j b$ is written atan2(b, a): it is $arctan(b/a)$, plus $pi$ once $a$ is negative.{% endif %}{% endif %}
response-meaning: >-
  So in the steady state $G$ multiplies the amplitude of a sinusoid of this frequency by {{ magnitude.measured }}, and shifts its phase by {{ phase.measured }}.
bandwidth-power: >-
  The bandwidth is where the gain has fallen by 3 dB, that is, where its square is half that at DC. Each factor gives the square of its size:
bandwidth-equation: At DC this is {{ whole }}. Setting it equal to {{ half }} and clearing fractions gives
bandwidth-result: >-
  {% if not usable %}The gain at DC is {{ "zero" if zero else "infinite" }}, so there is no bandwidth.{% elif not exists %}The power never falls to
  half that at DC, so there is no bandwidth.{% else %}The bandwidth is the {{ "lowest" if several }} frequency
  {{ "among these" if several else "of this root" }}:{% endif %}
bandwidth-no-form: The bandwidth has no closed form in the parameters. It can be found once they have values.

noise-error: >-
  With noise $v$ in the measurement, the error $e$, the state less its estimate, obeys
  {% if current %}$e(k) = A_e e(k - 1) - L v(k)${% elif discrete %}$e(k + 1) = A_e e(k) - L v(k)${% else %}$edot = A_e e - L v${% endif %}, where
noise-resolvent: >-
  The inverse of ${{ s }}I - A_e$ is its adjugate over its determinant:
noise-result: >-
  So the noise reaches the error through {% if current %}$-z(zI - A_e)^(-1) L${% else %}$-({{ s }}I - A_e)^(-1) L${% endif %}:
noise-meaning: >-
  {% if settles.false %}$A_e$ is not stable, so the error does not die out even without noise.{% else %}
  {% if discrete %}A pulse of noise moves the error by $-L$ {{ "at once" if current else "in the next step" }}.{% else %}At high
  frequencies $G$ is close to $-L/s$.{% endif %} So a larger gain $L$, as a faster observer needs, lets more noise into the estimate.{% endif %}

margins-unstable: The closed loop is not stable, so it has no margins.
margins-provided: The margins are those of the stable loop.
margins-response: At ${{ s }} = {{ point }}$ the loop is
margins-parts: >-
  Multiplying above and below by the conjugate of the denominator separates the real and imaginary parts:
margins-critical: >-
  A gain $g$ in the loop brings it to the edge of stability when $g L = -1$, so $L$ must be real and negative.
  It is real at {{ "$omega = 0$ and $omega = pi$" if discrete else "zero and infinite frequency" }}{% if solvable %}, and where {{ equation }}.{% else %} only.{% endif %}
margins-idle-ends: >-
  {% set both = infinite_at | length + values | length > 1 %}{{ "Neither end of the range counts:" if both else "One end of the range does not count:" }}
  {% if infinite_at %}$L$ has a pole at {{ infinite_at | series }}{{ ", and" if values else "." }}{% endif %}
  {% if values %}{{ values | series }} {{ "are" if values | length > 1 else "is" }} not negative.{% endif %}
margins-at-root: >-
  The phase crosses over, with $L$ real and negative, at
margins-at-end: At an end of the frequency range $L$ is negative, with
margins-gain: The gain that takes this to $-1$ is
margins-upper: >-
  {% if not some %}At none of these frequencies is $L$ finite and negative, so the gain may rise without limit:
  {% elif infinite %}No such gain is above $1$, so the gain may rise without limit:
  {% else %}The gain margin is the least such gain above $1$:{% endif %}
margins-lower: >-
  {% if zero %}Lowering the gain never makes the loop unstable, so the lower gain margin is{% else %}The lower gain margin is the greatest
  such gain below $1${{ ", or else zero" if varies }}:{% endif %}
margins-power: The phase margin is read where $|L| = 1$. Each factor gives the square of its size, so
margins-equation: Setting this equal to $1$ and clearing fractions gives
margins-angle: >-
  There the phase of $L$ is the sum of the angles of its factors above the line, less those below it:
margins-angles: >-
  At each of these frequencies, the phase of $L$ is the sum of the angles of its factors above the line, less those below it:
margins-crossover: >-
  {% if not exists %}So there is no gain crossover.{% elif several %}The crossover that counts is the one whose angle is least in size:
  {% else %}The gain crossover frequency is{% endif %}
margins-phase: >-
  {% if infinite %}No change of phase alone takes the loop through $-1$:{% elif shown_angle %}The phase margin is the size of the angle there:
  {% else %}The phase margin is the angle between $-1$ and $L$ at the crossover, in degrees:{% endif %}
margins-summary: >-
  So {% if not bounded and not crosses %}both margins are infinite{% else %}{% if bounded %}GM = {{ gain_margin.measured }}{% if where %} at {{ where.measured }}{% endif %}{% else %}the gain margin is infinite{% endif %},
  and {% if crosses %}PM = {{ phase_margin.measured }} at {{ crossover.measured }}{% else %}the phase margin is infinite{% endif %}{% endif %}.
  {% if floor %}The loop is only conditionally stable: its gain must stay above {{ lower_gain_margin.measured }} times its present value.{% endif %}
margins-delay: >-
  {% if zero %}The gain of the loop does not fall below $1$ at high frequencies, so any delay makes it unstable:
  {% elif infinite %}Nor does any delay:
  {% else %}A delay $tau$ adds the lag $omega tau$. The delay margin{{ ", in samples," if discrete }} is the lag that reaches $-1$, in radians, over its
  frequency{{ ", and the least over all crossovers" if several }}:{% endif %}
margins-no-form: >-
  The crossover, and with it the phase and delay margins, have no closed form in the parameters. They can be found once
  these have values.

norm-poles: The poles of {{ system }} are the roots of
norm-improper: "{{ system }} is {% if proper.false %}not proper{% else %}proper only when {{ proper.value }}{% endif %}."
norm-unstable: The norms are those of a stable, proper system, so this one has none.
norm-power: >-
  To find the peak of the gain, start from its square{{ ", which is the sum of the squared magnitudes of the entries" if wide }}:
norm-derivative: By the quotient rule,
norm-singular: >-
  The squared singular values {{ power }} of {{ system }} are the eigenvalues of its product with its conjugate transpose, and so the roots of
norm-common-factor: The numerator is {{ product }}, and its factor {{ factor }} cancels against the denominator.
norm-stationary: >-
  {% if single %}This is zero where{% else %}Where a root is stationary, both {{ F }} and its derivative by
  {{ x }} are zero. Eliminating the root from the two leaves{% endif %}
norm-monotone: As a function of {{ "$cos(omega)$" if discrete else "$omega^2$" }} this has no turning point.
norm-candidates: >-
  The peak is therefore at {{ "$omega = 0$ or $omega = pi$" if discrete else "zero or infinite frequency" }}{{ ", or at a turning point" if points | length > 2 }}:
norm-peak: >-
  The H-infinity norm is the square root of the largest of these:
norm-frequency: "{{ 'It is approached as the frequency grows:' if infinite else 'It is reached at the frequency' }}"
norm-h2-infinite: The gain does not fall to zero at high frequencies, so the $H_2$ norm is
norm-h2: >-
  The $H_2$ norm comes from the controllability Gramian $W$, which solves
  {{ "$A W A^T - W + B B^T = 0$" if discrete else "$A W + W A^T + B B^T = 0$" }}.
  {% if direct and not discrete %}It is infinite unless the feedthrough is zero.{% endif %}
norm-realized: >-
  For $A$, $B$ and $C$ take the controllable form of $G$:
norm-h2-square: >-
  The square of the norm is the trace of {{ "$C W C^T + D D^T$, with the feedthrough $D$" if direct else "$C W C^T$" }}:
valid-norm: >-
  {% if "norm-h2-square" in working %}The square of the $H_2$ norm, {{ working["norm-h2-square"].value }}, may also be found as the
  {{ "sum of the squares of the pulse response" if discrete else "integral of the square of the impulse response" }}{{ ", over all its entries" if inputs > 1 or outputs > 1 }}. That earns the
  points of the Lyapunov equation.{% endif %}
norm-h2-result: So the $H_2$ norm is

small-gain-unstable: The small-gain theorem speaks only of stable, proper systems, so it does not apply.
small-gain-margin: >-
  By the small-gain theorem, the loop is stable for every stable $Delta$ whose norm {{ size }} is less than
small-gain-loop: With the given uncertainty the loop is
small-gain-gain: >-
  The peak gain of the loop is the square root of the largest of these:
small-gain-verdict: >-
  {% if it.true %}The peak gain of the loop is below $1$, so stability is guaranteed.{% elif it.false %}The peak gain of the loop is not
  below $1$, so stability is not guaranteed. The loop may be stable all the same.{% else %}The peak gain of the loop is below $1$,
  and stability is guaranteed, exactly when {{ it.value }}.{% endif %}

figure-bode: The Bode plot of the frequency response.
figure-loop-bode: The Bode plot of the loop. Each margin is a gap from $0$ dB or from an odd multiple of $180$ degrees.
figure-nyquist: The Nyquist plot of the loop, with the unit circle. The dashed half is that of negative frequencies.
figure-peak: The largest gain of {{ G }} at each frequency, and its peak.
figure-noise: The gain from the noise to the error.
figure-sensitivities: The largest gains of the sensitivity $S$ and of the complementary sensitivity $T$.
label-frequency: frequency
label-decibels: gain (dB)
label-degrees: phase (deg)
label-bandwidth: bandwidth
label-peak: peak
label-gain-margin: gain margin
label-phase-margin: phase margin

rubric-margins-unstable: An unstable loop has no margins
rubric-norm-unstable: Why the norms do not exist
rubric-small-gain-unstable: Why the theorem does not apply
check-slip-no-square-root: This is the square of the value; the root was not taken.
check-slip-phase-sign: The angle of the denominator must be subtracted from that of the numerator.
check-slip-frequency-variable: This is the root itself, which still has to be turned into a frequency.
check-slip-gain-not-inverted: The margin is the reciprocal of this gain.
check-slip-radians: This is in radians, but the phase margin is given in degrees.
check-slip-delay-in-degrees: The angle must be in radians before it is divided by the frequency.
check-slip-noise-sign: The noise enters the error through minus the observer gain.
exam-slip-no-square-root: square root not taken
exam-slip-phase-sign: phase with the wrong sign
exam-slip-frequency-variable: root not turned into a frequency
exam-slip-gain-not-inverted: reciprocal not taken
exam-slip-radians: radians in place of degrees
exam-slip-delay-in-degrees: angle left in degrees
exam-slip-noise-sign: noise with the wrong sign
