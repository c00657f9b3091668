# Frequency responses, margins and norms.
ask-frequency-response: >-
  Find the magnitude and the phase of the frequency response{{ ", and the bandwidth," if inputs == 1 and outputs == 1 }}
  for {{ the_system }}
ask-margins: Find the gain, phase and delay margins of {{ the_loop }} {{ the_system }}
ask-nyquist: >-
  Sketch the Nyquist plot, find where it {{ "first" if "delay" in given }} crosses the real axis, and use Nyquist's criterion to
  test the stability of {{ the_loop }} {{ the_system }}
ask-norm: Find the H-infinity norm, the frequency of the peak, and the $H_2$ norm of {{ the_system }}
ask-small-gain: >-
  Use the small-gain theorem to find how large a stable uncertainty $Delta$ in feedback may
  be{{ ", and to test the one given," if "uncertainty" in given }} for {{ the_system }}
ask-observer-noise: >-
  Find the transfer function from measurement noise to the error of the {{ "current" if options.kind == "current" }}
  observer{{ ", and its bandwidth," if states == 1 }} for {{ the_system }}

band-roots: >-
  {% if not number %}No frequency {{ 'above zero' if not discrete else 'with $-1 <= cos(omega) < 1$' }} solves this.
  {% elif linear and not unsure %}So
  {% else %}{{ "The only root" if number == 1 else "The roots" }} {{ "with $-1 <= cos(omega) < 1$" if discrete else "above zero" }}{% if unsure and number == 1 %},
  when {{ unsure[0] }}, is{% elif unsure %}, as far as the parameters put them there, are{% else %} {{ "is" if number == 1 else "are" }}{% endif %}{% endif %}

response-at-frequency: >-
  {% if single %}At ${{ s }} = {{ point }}$, the numerator and the denominator of ${{ "G_0" if "delay" in given else "G" }}$ are{% else %}Each entry of $G$ is
  taken at ${{ s }} = {{ point }}$.{% endif %}
response-euler: By Euler's formula the point on the unit circle is ${{ euler }}$, so {{ parts }}.
response-factors: >-
  Put ${{ s }} = {{ point }}$ in each factor of ${{ "G_0" if "delay" in given else "G" }}$:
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
  the line and subtracts those below it, followed up from frequency zero as on a Bode plot.{% if turned | default(false) %}
  The negative gain counts here as +180°. A sketch that counts it as −180° lies 360° lower, which is the same angle.{% endif %}{% if quadratic %}
  The angle of $a + j b$ is written atan2(b, a): it is $arctan(b/a)$, plus $pi$ once $a$ is negative.{% endif %}{% endif %}
response-delay: >-
  At $s = j omega$ the dead time is the factor $e^(-j omega T_d)$, of size $1$ and angle $-omega T_d$. So $G$ has the magnitude of
  $G_0$, and its phase less the lag $omega T_d$.
response-lag: "The dead time subtracts $omega T_d$, in radians:"
response-value: By its real and imaginary parts, the response is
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
  {% if current %}$e(k) = A_e e(k - 1) - L v(k)${% elif discrete %}$e(k + 1) = A_e e(k) - L v(k)${% else %}$diff(e, t) = A_e e - L v${% endif %}, where
noise-resolvent: >-
  The inverse of ${{ s }}I - A_e$ is its adjugate over its determinant:
noise-result: >-
  So the noise reaches the error through {% if current %}$-z(zI - A_e)^(-1) L${% else %}$-({{ s }}I - A_e)^(-1) L${% endif %}:
noise-meaning: >-
  {% if settles.false %}$A_e$ is not stable, so the error does not die out even without noise.{% else %}
  {% if discrete %}A pulse of noise moves the error by $-L$ {{ "at once" if current else "in the next step" }}.{% else %}At high
  frequencies $G$ is close to $-L/s$.{% endif %} So a larger gain $L$, as a faster observer needs, lets more noise into the estimate.{% endif %}

margins-unstable: >-
  {% if read is defined and read %}The closed loop is not stable, so it has no margin of safety. The readings below tell how far it
  is past the edge.{% else %}The closed loop is not stable, so it has no margins.{% endif %}
margins-provided: The margins are those of the stable loop.
margins-response: At ${{ s }} = {{ point }}$ the loop is
conjugate-product: The denominator times its conjugate is the sum of the squares of its two parts,
margins-parts: >-
  Multiplying above and below by the conjugate of the denominator separates the real and imaginary parts{% if discrete %}.
  Write them in $cos(omega)$, by such identities as $sin(omega)^2 = 1 - cos(omega)^2$ and $cos(2 omega) = 2 cos(omega)^2 - 1${% endif %}:
margins-critical: >-
  A gain $g$ in the loop brings it to the edge of stability when $g L = -1$, so $L$ must be real and negative.
  {% if flat is defined and flat %}Here it is real at every frequency, so only the ends of the range stand out.{% else %}
  {% if unbounded is defined and unbounded %}Between {{ "$omega = 0$ and $omega = pi$" if discrete else "zero and infinite frequency" }} it is
  {% if solvable %}real only where {{ equation }}.{% else %}never real.{% endif %}{% else %}
  It is real at {{ "$omega = 0$ and $omega = pi$" if discrete else "zero and infinite frequency" }}{% if solvable %}, and where {{ equation }}.{% else %} only.{% endif %}{% endif %}{% endif %}
margins-idle-ends: >-
  {% set both = infinite_at | length + values | length > 1 %}{{ "Neither end of the range counts:" if both else "Only one end of the range can count, since" }}
  {% if infinite_at %}$L$ has a pole at {{ infinite_at | series }}{{ ", and" if values else "." }}{% endif %}
  {% if values %}{{ values | series }} {{ "are" if values | length > 1 else "is" }} not negative.{% endif %}
margins-idle-root: Since {{ value }} is not negative, that root does not count.
margins-at-root: >-
  The phase crosses over, with $L$ real and negative, at
margins-at-end: At an end of the frequency range $L$ is negative, with
margins-gain: The gain that takes this to $-1$ is
margins-upper: >-
  {% if not some %}So there is no phase crossover, and the gain may rise without limit:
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
margins-angle-by-parts: >-
  There $|L| = 1$, so $-{{ loop }} = e^(j {{ angle }})$, where {{ angle }} is the angle from $-1$ to $L$. Its cosine is $-Re(L)$
  {%- if tangent %} and its tangent is $Im(L)/Re(L)${% endif %}. By the parts found above,
margins-crossover: >-
  {% if not exists %}So there is no gain crossover.{% elif several %}The crossover that counts is the one whose angle is least in size:
  {% else %}The gain crossover frequency is{% endif %}
margins-phase: >-
  {% if infinite %}No change of phase alone takes the loop through $-1$:{% elif shown_angle %}The phase margin is the size of the angle there:
  {% elif by_parts %}With the crossover frequency put in, the phase margin is the size of this angle, in degrees:
  {% else %}The phase margin is the angle between $-1$ and $L$ at the crossover, in degrees:{% endif %}
margins-summary: >-
  So {% if not bounded and not crosses %}both margins are infinite{% else %}{% if bounded %}{{ gain_margin.stated }}{% if where %} at {{ where.measured }}{% endif %}{% else %}the gain margin is infinite{% endif %},
  and {% if crosses %}{{ phase_margin.stated }} at {{ crossover.measured }}{% else %}the phase margin is infinite{% endif %}{% endif %}.
  {% if floor %}The loop is only conditionally stable: its gain must stay above {{ lower_gain_margin.measured }} times its present value.{% endif %}
margins-delay: >-
  {% if zero %}The gain of the loop does not fall below $1$ at high frequencies, so any delay makes it unstable:
  {% elif infinite %}Nor does any delay:
  {% else %}A delay $tau$ adds the lag $omega tau$. The delay margin{{ ", in samples," if discrete }} is the lag that reaches $-1${% if lag %}, here {{ lag[0] }} or {{ lag[1] }} rad,{% else %}, in radians,{% endif %} over its
  frequency{{ ", and the least over all crossovers" if several }}:{% endif %}
margins-no-form: >-
  The crossover, and with it the phase and delay margins, have no closed form in the parameters. They can be found once
  these have values.

margins-read-gain: >-
  {% if not exists %}The phase never crosses over, so there is no gain margin to read.
  {% elif edge %}The plot passes through $-1$ as it is, so the gain margin is
  {% elif rises %}The gain margin is the factor that takes the plot through $-1$. Here it is above $1$, since the gain is too low:
  {% else %}The gain margin is the factor that takes the plot back through $-1$, and so is below $1$:{% endif %}
margins-read-phase: >-
  {% if not exists %}The gain never crosses $1$, so there is no phase margin to read.{% else %}The phase margin is $180$ degrees plus the
  phase at the gain crossover, taken as the lag by which $L$ has passed $-1${% if sum %}, so {{ sum }}{% endif %}:{% endif %}
margins-read-summary: >-
  So {% if bounded %}{{ gain_margin.stated }} at {{ phase_crossover.measured }}{% endif %}{{ ", and" if bounded and crosses }}
  {%- if crosses %} {{ phase_margin.stated }} at {{ crossover.measured }}{% endif %}.

loop-delayed: >-
  The loop is $L = L_0 e^(-T_d s)$. At $s = j omega$ the dead time leaves the gain of $L_0$ as it is, and adds the lag
  $omega T_d$ radians. Here $L_0$ is {{ "$G_0$ itself," if unit else "the product of $G_0$ and the controller," }}
delay-flat-gain: The gain $|L|$ is {{ size }} at every frequency.
delay-power: The gain crossover is where $|L| = 1$. Each factor gives the square of its size, so
delay-crossover: The gain crosses $1$ at
delay-phase: There the phase is the sum of the angles of the factors above the line, less those below it, less the lag $omega T_d$ in degrees,
delay-no-count: >-
  {% if high > 0 %}The gain stays above $1$ at high frequencies while the lag grows without bound, so the plot circles $-1$ without end:
  {% elif high == 0 %}The gain tends to $1$ while the lag grows without bound, so the plot comes ever closer to $-1$, and $N$ is not defined.
  {% else %}The plot passes through $-1$, so $N$ is not defined.{% endif %}
delay-stretches: >-
  The plot can go round $-1$ only where $|L| > 1${% if some %}. There, each fall of the phase through an odd multiple of $180$ degrees is a
  clockwise turn, and the mirror image for negative frequencies adds another. A rise counts the other way.{% else %}, which is nowhere.{% endif %}
delay-stretch: >-
  From {% if start %}{{ start }}{% elif indented %}the middle of the small arc round $s = 0${% else %}$omega = 0${% endif %} to {{ end }} the gain is
  above $1$, and the phase goes from {{ first }} to {{ last }}.
  {% set times = (turns | abs) // 2 %}
  {% if not turns %}On balance it passes no such multiple.{% elif turns % 2 %}The start lies on the negative real axis and is its own
  mirror image, so it counts once. In all this gives ${{ turns }}$.{% else %}It {{ "falls" if turns > 0 else "rises" }} through
  {{ "one such multiple" if times == 1 else times ~ " such multiples" }}, which with the mirror image gives ${{ turns }}$.{% endif %}
delay-critical-gains: >-
  The number $N$ of clockwise turns round $-1$ changes only when the gain takes a crossing of the negative real axis through that
  point{% if limits %}, which happens first for {{ limits | series }}{% endif %}.
  {% for span, turns in ranges %}For {{ span }} the plot gives $N = {{ turns }}$. {% endfor %}
  {% if limits %}Each further crossing that passes $-1$ adds two clockwise turns, with its mirror image.{% endif %} The loop is stable where $Z = N + P$ is $0$.
delay-needs-values: With dead time, the phase and delay margins can be found once the gain has a value.
delay-critical: >-
  A change of gain takes the plot through $-1$ when it makes $|L| = 1$ at a phase crossover, where the phase is an odd multiple of $180$ degrees.
  With dead time there are infinitely many. {{ "The gain margin comes from the one with the greatest $|L|$ below $1$." if stable else "The one that counts is that at which a change of gain first makes the loop stable, if any does." }}
delay-phase-crossover: >-
  The phase is {{ target }} where {{ condition }}{{ ", so" if closed else ". This has no closed form, and bisection or Newton's method gives" }}
delay-phase-check: "Putting it back confirms the phase:"
delay-size: The gain there is
delay-at-end: >-
  {% if infinite %}As the frequency grows, the gain at the phase crossovers rises towards {{ size }}.{% else %}At $omega = 0$ the loop is
  negative, with the gain {{ size }}.{% endif %}
delay-upper: The gain margin is the reciprocal of this gain,
delay-lower: >-
  {% if zero %}At no phase crossover is $|L| > 1$, so lowering the gain never makes the loop unstable:{% else %}This is the phase crossover with
  the least $|L|$ above $1$. Its reciprocal is the lower gain margin,{% endif %}
delay-chosen: >-
  {% if not exists %}There is no gain crossover.{% elif several %}The gain crossover that counts is the one nearest to $-1$ in angle:
  {% else %}The phase margin is read at the gain crossover,{% endif %}
delay-phase-margin: >-
  {% if infinite %}No change of phase alone takes the loop through $-1$:{% else %}It is the angle from $-1$ to $L$ there, {{ sum }}:{% endif %}
delay-further: >-
  {% if infinite %}Nor does any further delay:{% else %}The delay margin is the delay that may be added to $T_d$: the lag that reaches $-1${% if lag %}, here {{ lag[0] }} or {{ lag[1] }} rad,{% else %}, in radians,{% endif %}
  over its frequency{{ ", and the least over all crossovers" if several }}:{% endif %}

nyquist-difference: With several channels the criterion counts the turns of $det(I + L)$ round $0$. Here
nyquist-channels: These are the turns round $-1$ of the single loop $det(I + L) - 1$. From here on $L$ stands for that loop,
nyquist-spiral: >-
  {% if start %}At $omega = 0$ the plot starts from {{ start }}.{% else %}At $omega = 0$ the plot comes in from infinity.{% endif %}
  The lag of the dead time grows without limit, so at high frequency the plot
  {{ "spirals clockwise into the origin" if excess > 0 else "goes clockwise round the origin, ever closer to a circle" if not excess else "spirals clockwise outwards" }}.
nyquist-pole-polynomial: >-
  The poles of the open loop are the roots of the pole polynomial of the matrix $G$. That is the least common denominator of the entries, with nothing
  cancelled, and of all larger minors{{ ", times that of the controller" if "controller" in given and "controller" not in implied }}:
nyquist-contour: >-
  The Nyquist contour {{ "goes once anticlockwise round the unit circle" if discrete else "runs up the imaginary axis and closes round the right half-plane" }}.
  {%- if indented %} It passes each pole on the {{ "circle on a small arc outside it" if discrete else "axis on a small arc to its right" }}, so such a pole does not count as unstable.{% endif %}
nyquist-unstable-poles: >-
  {% set region = "outside the unit circle" if discrete else "in the right half-plane" %}
  {%- if poles and poles.count == 1 %}The only pole, {{ poles.value }}, {{ "lies" if number else "does not lie" }} {{ region }}:
  {% elif poles %}The poles are {{ rough | series if rough else poles.value }}. Of these, {{ {0: "none lies", 1: "one lies", 2: "two lie"}.get(number, number ~ " lie") }} {{ region }}:
  {% else %}The number of poles {{ region }} is{% endif %}
nyquist-real: >-
  {% if solvable %}Between the ends of the frequency range, the plot meets the real axis where {{ condition }}.{% else %}Between the ends of the
  frequency range the imaginary part is never zero.{% endif %}
nyquist-at-root: The plot is on the real axis at
nyquist-at-pi: At $omega = pi$, where $z = -1$, the loop is real too, with
nyquist-constant: The loop is a constant, so its plot is one point,
nyquist-crossings: >-
  {% if not exists %}The imaginary part is zero at every frequency, so the plot lies along the real axis and has no separate crossings.
  {% elif not number %}So above frequency zero the plot has no finite crossing of the real axis.
  {% else %}So above frequency zero the plot meets the real axis at{% endif %}
nyquist-first-real: >-
  The plot first meets the real axis when its phase is {{ target }}, that is, where {{ condition }}{{ ". So" if closed else ". This has no closed form, and bisection or Newton's method gives" }}
nyquist-through-origin: The plot first meets the real axis at the origin, since $L$ has a zero at $omega = {{ w }}$.
nyquist-first: So the first crossing is at
nyquist-rule: >-
  To count the turns round $-1$, follow the whole plot; the half for negative frequencies is the mirror image of the other. Each crossing of
  the real axis to the left of $-1$ counts $1$ if it goes upwards, which is clockwise, and $-1$ if it goes downwards.
  {% if flat %}A plot along the axis is taken to run just above it for positive frequencies.{% endif %}
nyquist-ends: >-
  {% if where %}For {{ where }}, as{% else %}As{% endif %} $omega$ rises from $0$ to {{ "$pi$" if discrete else "infinity" }}, the plot runs from
  {{ start or "infinity" }} to {{ end or "infinity" }}.
nyquist-direction: >-
  At {{ "low" if start else "high" }} frequency $L$ is close to {{ leading }}, so the plot
  {{ "starts out at the angle" if start else "enters the origin from the angle" }} {{ angle }}.
nyquist-arc: >-
  {% if place == "infinity" %}$L$ is improper, so on the large arc of the contour it{% else %}On the small arc round the
  pole{{ " of order " ~ order if order > 1 }} at {% if place == "rest" %}${{ s }} = {{ 1 if discrete else 0 }}${% else %}$omega = {{ w }}${% endif %}, $L${% endif %}
  sweeps {{ 180 * order }}° clockwise at infinite radius. By the sign of the imaginary part on either side, it goes from
  {{ "above" if from_above else "below" }} the real axis to {{ "above" if rises else "below" }} it.
  {% if not turns %}This arc does not cross the negative real axis.{% else %}{{ "It crosses" if end else "It and its mirror image cross" }} the negative
  real axis {{ {1: "once", 2: "twice"}.get(turns, turns ~ " times") }}, which counts ${{ turns }}$.{% endif %}
nyquist-pass: >-
  {% if left.false %}The crossing at {{ value }} is to the right of $-1$, and does not count.
  {% elif not turns %}At {{ value }} the plot only touches the axis, which does not count.
  {% else %}At $omega = {{ w }}$ the imaginary part turns from {{ "negative to positive" if rises else "positive to negative" }}, so the plot crosses
  {{ "upwards" if rises else "downwards" }} at {{ value }}. {{ "This" if end else "With its mirror image this" }} counts ${{ turns }}$
  {%- if left.true %}.{% else %} if it is to the left of $-1$, that is, if {{ left.value }}.{% endif %}{% endif %}
nyquist-no-pass: The plot never meets the negative real axis, so nothing counts.
nyquist-positive-passes: >-
  The {{ "crossings at" if values | length > 1 else "crossing at" }} {{ values | series }} {{ "are" if values | length > 1 else "is" }} on the
  positive real axis, where nothing counts.
nyquist-other-gains: >-
  {% if zero %}For {{ zero }} the plot shrinks to the origin, and makes no turn.{% endif %}
  {% if undefined %}At a gain for which the plot passes through $-1$, the number of turns is not defined.{% endif %}
nyquist-turns: >-
  {% if not exists %}The plot passes through $-1$, so the number $N$ of its turns round that point is not defined.
  {% else %}{{ "Adding up the counts at each gain," if varies else "So" }} the number of clockwise turns round $-1$ is{% endif %}
nyquist-sum: >-
  {% if not exists %}Nor then is $Z = N + P$.{% else %}By Nyquist's criterion, the number of unstable poles of the closed loop is{{ " $Z = N + P$:" if varies }}{% endif %}
nyquist-pole-stays: >-
  This count leaves out poles on the {{ "unit circle" if discrete else "imaginary axis" }}. For {{ where }} such a pole of the open loop
  stays in the closed loop, which is then not stable although $Z = 0$.
nyquist-verdict: >-
  {% if it.true %}The closed loop is stable, since $Z = 0$.
  {% elif not it.false %}The closed loop is stable exactly when {{ it.value }}.
  {% elif varies %}No value of the parameters makes the closed loop stable.
  {% elif not counted %}The closed loop has poles on{{ ", or ever closer to," if "delay" in given }} the boundary of stability, so it is not stable.
  {% elif vanishes and hidden %}Although $Z = 0$, a pole on the boundary cancels in $L$ and stays in the closed loop, which is therefore not stable.
  {% else %}The closed loop is unstable, since $Z$ is not $0$.{% endif %}
nyquist-check: >-
  The closed loop has the polynomial {{ p }}. {% if poles.count > 1 %}Its roots are {{ rough | series if rough else poles.value }}. Of these,
  {{ {0: "none lies", 1: "one lies", 2: "two lie"}.get(number, number ~ " lie") }}{% else %}Its root {{ poles.value }} {{ "lies" if number else "does not lie" }}{% endif %}
  {{ "outside the unit circle" if discrete else "in the right half-plane" }}.

norm-poles: The poles of {{ system }} are the roots of
norm-one-pole: The only pole of {{ system }} is {{ 'about ' if roots.rounded }}{{ roots.value }}.
norm-improper: "{{ system }} is {% if proper.false %}not proper{% else %}proper only when {{ proper.value }}{% endif %}."
norm-unstable: The norms are those of a stable, proper system, so this one has none.
norm-power: >-
  {% if discrete and once("norm-power") %}On the unit circle a factor $z - c$ with a real $c$ has the squared size
  $(cos(omega) - c)^2 + sin(omega)^2 = 1 + c^2 - 2c cos(omega)$.{% endif %}
  To find the peak of the gain, start from its square{{ ", which is the sum of the squared magnitudes of the entries" if wide }}:
norm-derivative: By the quotient rule,
norm-singular: >-
  The squared singular values {{ power }} of {{ system }} are the eigenvalues of its product with its conjugate transpose, and so the roots of
norm-common-factor: The numerator is {{ product }}, and its factor {{ factor }} cancels against the denominator.
norm-stationary: >-
  {% if single %}This is zero where{% else %}Where a root is stationary, both {{ F }} and its derivative by
  {{ x }} are zero. Eliminating the root from the two leaves{% endif %}
norm-monotone: As a function of {{ "$cos(omega)$" if discrete else "$omega^2$" }} this has no turning point.
norm-falling: The denominator grows with $omega$ and the numerator is constant, so the gain has no turning point.
norm-candidates: >-
  The peak is therefore at {{ "$omega = 0$ or $omega = pi$" if discrete else "zero or infinite frequency" }}{{ ", or at a turning point" if points | length > 2 }}:
norm-peak: >-
  {% if recalled is defined and recalled %}This is the peak, and the H-infinity norm is its square root:
  {% else %}The H-infinity norm is the square root of the largest of these:{% endif %}
norm-frequency: "{{ 'It is approached as the frequency grows:' if infinite else 'It is reached at the frequency' }}"
norm-h2-infinite: The gain does not fall to zero at high frequencies, so the $H_2$ norm is
norm-h2: >-
  The $H_2$ norm comes from the controllability Gramian $W$, which solves
  {{ "$A W A^T - W + B B^T = 0$" if discrete else "$A W + W A^T + B B^T = 0$" }}.
  {% if direct and not discrete %}It is infinite unless the feedthrough is zero.{% endif %}
norm-realized: >-
  {% if feedthrough %}The feedthrough is the value of $G$ at infinity, $D = {{ feedthrough }}$, and leaves $G - D = {{ rest }}$.
  {% endif %}For $A$, $B$ and $C$ take the controllable form of {{ "this" if feedthrough else "$G$" }}:
norm-one-equation: With one state this is ${{ put_in }} = 0$, or {{ claims[0] }}.
norm-h2-square: >-
  The square of the norm is {{ "the trace of" if not single }} {{ "$C W C^T + D D^T$, with the feedthrough $D$" if direct else "$C W C^T$" }}:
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
small-gain-scaled: A constant $Delta$ scales the gain alike at every frequency, so {{ product }}. Here
small-gain-verdict: >-
  {% if it.true %}The peak gain of the loop is below $1$, so stability is guaranteed.{% elif it.false %}The peak gain of the loop is not
  below $1$, so stability is not guaranteed. The loop may be stable all the same.{% else %}The peak gain of the loop is below $1$,
  and stability is guaranteed, exactly when {{ it.value }}.{% endif %}

figure-bode: The Bode plot of the frequency response.
figure-loop-bode: The Bode plot of the loop. Each margin is a gap from $0$ dB or from an odd multiple of $180$ degrees.
figure-nyquist: >-
  {% if crossings is defined %}The Nyquist plot{% if letter is defined %} for ${{ letter }} = {{ at }}${% elif chosen is defined %} for {{ chosen.value }}{% endif %}, dashed for negative frequencies.{% if arcs is defined %} Each arc at infinity
  is dotted, and beyond the last tick the plot is drawn closer than it is.{% endif %}{% else %}The Nyquist plot of the loop, with the unit circle. The dashed half is that of negative frequencies.{% endif %}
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
rubric-delay-power: Squared magnitude
rubric-delay-crossover: Its frequency
rubric-delay-phase: Phase at the gain crossover, with the lag
rubric-delay-phase-crossover: Phase crossover
rubric-delay-size: Gain at that frequency
rubric-loop-delayed: Loop transfer function
rubric-nyquist-channels: Determinant of the return difference
rubric-nyquist-at-root: Crossing of the real axis
rubric-nyquist-at-pi: Value at the end of the range
rubric-nyquist-first-real: Frequency of the first crossing
rubric-norm-candidates: Gains that may be the peak
rubric-norm-unstable: Why the norms do not exist
rubric-small-gain-unstable: Why the theorem does not apply
check-slip-no-square-root: This is the square of the value; the root was not taken.
check-slip-phase-sign: The angle of the denominator must be subtracted from that of the numerator.
check-slip-frequency-variable: This is the root itself, which still has to be turned into a frequency.
check-slip-gain-not-inverted: The margin is the reciprocal of this gain.
check-slip-radians: This is in radians, but the phase margin is given in degrees.
check-slip-delay-in-degrees: The angle must be in radians before it is divided by the frequency.
check-slip-noise-sign: The noise enters the error through minus the observer gain.
check-slip-boundary-poles-counted: The contour passes poles on the boundary, so they do not count as unstable.
check-slip-anticlockwise: N counts the clockwise turns.
check-slip-no-arcs: The arcs at infinity close the plot, and their turns count too.
check-slip-half-contour: The half of the plot for negative frequencies counts too.
check-slip-turns-subtracted: With N counted clockwise, Z is N + P.
check-slip-no-lag: The dead time adds a lag, the frequency times the delay.
check-slip-margin-sign: The loop has passed -1, so its phase margin is negative.
exam-slip-boundary-poles-counted: poles on the boundary counted
exam-slip-anticlockwise: turns counted anticlockwise
exam-slip-no-arcs: arcs at infinity left out
exam-slip-half-contour: negative frequencies left out
exam-slip-turns-subtracted: turns subtracted from P
exam-slip-no-lag: lag of the dead time left out
exam-slip-margin-sign: phase margin with the wrong sign
exam-slip-no-square-root: square root not taken
exam-slip-phase-sign: phase with the wrong sign
exam-slip-frequency-variable: root not turned into a frequency
exam-slip-gain-not-inverted: reciprocal not taken
exam-slip-radians: radians in place of degrees
exam-slip-delay-in-degrees: angle left in degrees
exam-slip-noise-sign: noise with the wrong sign
