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
  {% if not number %}No root stands for a frequency above zero.
  {% else %}{{ "The only root" if number == 1 else "The roots" }} {{ "from $-1$ to below $1$" if discrete else "above zero" }}{% if unsure and number == 1 %},
  when {{ unsure[0] }}, is{% elif unsure %}, as far as the parameters put them there, are{% else %} {{ "is" if number == 1 else "are" }}{% endif %}{% endif %}

response-at-frequency: >-
  {% if single %}At the point {{ point }}, the numerator and the denominator of $G$ are{% else %}Each entry of $G$ is
  taken at the point {{ point }}.{% endif %}
response-magnitude: >-
  {% if not single %}The magnitudes of the entries are{% elif infinite %}This is a pole, so the magnitude is
  {% else %}The magnitude is $|n_G|/|d_G|$:{% endif %}
response-phase: >-
  {% if not exists %}At a pole or a zero there is no phase.{% else %}The phase, in radians, adds the angles of the factors above
  the line and subtracts those below it. It is followed up from frequency zero, as on a Bode plot:{% endif %}
bandwidth-power: >-
  For the bandwidth, write the squared magnitude in the variable {{ x }}, the {{ "cosine" if discrete else "square" }} of the frequency:
bandwidth-equation: It falls to {{ half }}, half its value at DC, at the roots of
bandwidth-result: >-
  {% if not usable %}The gain at DC is zero or infinite, so there is no bandwidth.{% elif not exists %}The power never falls to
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

margins-unstable: The closed loop is not stable, so it has no margins.
margins-provided: The margins are those of the stable loop.
margins-parts: >-
  Let {{ x }} stand for {{ "$cos(omega)$" if discrete else "$omega^2$" }}. The frequency response of the loop is
  {{ "$U + j V sin(omega)$" if discrete else "$U + j omega V$" }}, with
margins-critical: >-
  A factor $g$ in the loop puts a closed-loop pole on the {{ "unit circle" if discrete else "imaginary axis" }} when $g L = -1$.
  For that $L$ must be real, as it is at both ends of the band and at the roots of $V$.
margins-gain: >-
  {% if first %}Where $U$ is negative, the critical factor is $-1/U$. {% endif %}At {{ point }} {{ "this" if first else "it" }} is
margins-upper: >-
  {% if not some %}At none of these points is $L$ finite and negative, so the gain may rise without limit:
  {% elif infinite %}No critical factor is above $1$, so the gain may rise without limit:
  {% else %}The gain margin is the least critical factor above $1$:{% endif %}
margins-lower: >-
  {% if zero %}No critical factor is below $1$, so the lower gain margin is{% else %}The lower gain margin is the greatest
  critical factor below $1${{ ", or else zero" if varies }}:{% endif %}
margins-power: The squared magnitude of the loop is
margins-equation: The loop crosses over where this is $1$, at the roots of
margins-angle: There the angle from $-1$ to $L$, which is $pi$ plus the phase of $L$, is
margins-angles: Their frequencies, and at each the angle from $-1$ to $L$ between $-pi$ and $pi$, are
margins-crossover: >-
  {% if not exists %}So there is no crossover.{% elif several %}The angle of least size is that at the crossover
  {% else %}The crossover frequency is{% endif %}
margins-phase: >-
  {% if infinite %}No change of phase alone takes the loop through $-1$:{% elif shown_angle %}The phase margin is the size of that angle in degrees:
  {% else %}The phase margin is the angle between $-1$ and $L$ at the crossover, in degrees:{% endif %}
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
  Let {{ x }} stand for {{ "$cos(omega)$" if discrete else "$omega^2$" }}. The squared gain of
  {{ system }}{{ ", which is the sum of the squared magnitudes of its entries," if wide }} is
norm-singular: >-
  Let {{ x }} stand for {{ "$cos(omega)$" if discrete else "$omega^2$" }}. The squared singular values {{ power }} of
  {{ system }} are the eigenvalues of its product with its conjugate transpose, and so the roots of
norm-stationary: >-
  {% if single %}Its derivative is zero at the roots of{% else %}Where a root is stationary, both {{ F }} and its derivative by
  {{ x }} are zero. Eliminating the root from the two leaves{% endif %}
norm-monotone: The gain has no turning point inside the band.
norm-candidates: >-
  The peak is at an end of the band{{ " or at a stationary point" if points | length > 2 }}. With {{ x }} at {{ points | series }} in turn,
  {{ "the squared gain is" if single else "the largest root is" }}
norm-peak: >-
  The H-infinity norm is the square root of the largest squared gain:
norm-frequency: "{{ 'It is approached as the frequency grows:' if infinite else 'It is reached at the frequency' }}"
norm-h2-infinite: The gain does not fall to zero at high frequencies, so the $H_2$ norm is
norm-h2: >-
  The $H_2$ norm comes from the controllability Gramian $W$, which solves
  {{ "$A W A^T - W + B B^T = 0$" if discrete else "$A W + W A^T + B B^T = 0$" }}.
  {% if direct and not discrete %}It is infinite unless the feedthrough is zero.{% endif %}
norm-realized: >-
  A stable model for this is the controllable form of $G$:
norm-h2-square: >-
  The square of the norm is the trace of {{ "$C W C^T + D D^T$, with the feedthrough $D$" if direct else "$C W C^T$" }}:
norm-h2-result: So the $H_2$ norm is

small-gain-unstable: The small-gain theorem speaks only of stable, proper systems, so it does not apply.
small-gain-margin: >-
  By the small-gain theorem, the loop is stable for every stable $Delta$ whose peak gain is below $1/gamma$:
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
