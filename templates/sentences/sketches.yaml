# The root locus and the straight-line Bode plot.
ask-root-locus: >-
  Sketch the root locus of $1 + K G({{ s }}) = 0$ for $K > 0$, and find the gains that give a stable
  loop.{% if "point" in given %} Test whether $p_0$ lies on the locus, and if so find its gain.{% endif %} Do this for {{ the_system }}
ask-bode: Sketch the straight-line Bode plot, in magnitude and phase,{{ " in the $w$-plane," if discrete }} of {{ the_system }}

locus-sides: >-
  {% if divisor is defined and divisor %}Divide above and below by {{ divisor }}, so that the denominator is monic.{% endif %}
  Write $G = N/D$, with
locus-polynomial: The closed-loop poles are the roots of
locus-branches: >-
  {% macro places(roots) %}{% for place, times in roots %}{{ "" if loop.first else " and " if loop.last else ", " }}{{ place }}{{
  " (twice)" if times == 2 else " (" ~ times ~ " times)" if times > 2 }}{% endfor %}{% endmacro %}{% set count = [n, m] | max %}
  Branches. $G$ has {% if n %}$n = {{ n }}$ {{ "pole" if n == 1 else "poles" }}, at {{ places(poles) }},{% else %}no pole{% endif %}
  and {% if m %}$m = {{ m }}$ {{ "zero" if m == 1 else "zeros" }}, at {{ places(zeros) }}{% else %}no zero, so $m = 0${% endif %}.
  The locus has {{ "one branch" if count == 1 else count ~ " branches" }}, and is symmetric about the real axis.
  {% if m > n %}As $K$ rises from $0$, {{ m - n }} {{ "comes" if m - n == 1 else "come" }} in from infinity{{ ", and the rest from the poles" if n }}. Each ends at a zero.
  {% elif count == 1 %}As $K$ rises from $0$ it leaves the pole and goes to {{ "the zero" if m else "infinity" }}.
  {% else %}As $K$ rises from $0$ they leave the poles{% if not m %} and go to infinity{% elif m == n %} and end at the zeros{% else %};
  {{ "one ends at the zero" if m == 1 else m ~ " end at the zeros" }}, and the {{ "other goes" if n - m == 1 else "others go" }} to infinity{% endif %}.{% endif %}
  {% if lost %}At {{ lost }} the degree of $p$ falls, and a branch passes through infinity.{% endif %}
locus-real-axis-rule: >-
  Real axis. A real point is on the locus where $G$ is negative.
  {% if reversed %}The leading coefficient of $N$ is negative, so the rules are those of the 0° locus: the number of real poles and zeros to the right of the point must be even.
  {% else %}So the number of real poles and zeros to its right must be odd.{% endif %}
locus-real-axis: >-
  {% if segments %}The locus covers {{ segments | series }}.{% else %}The locus covers {{ "all" if reversed else "no segment" }} of the real axis.{% endif %}
locus-asymptote-rule: >-
  Asymptotes. {% if number %}Far from the origin, ${{ "m - n" if improper else "n - m" }} = {{ number }}$ {{ "branch follows an asymptote, at the angle" if number == 1 else "branches follow asymptotes, at the angles" }}
  {% if number == 1 %}that makes $G$ negative{% else %}{{ rule }} for {% if number == 2 %}${{ index }} = 0$ and ${{ index }} = 1${% else %}{{ index }} from $0$ to ${{ number - 1 }}${% endif %}{% endif %}:{% else %}$G$ has as many zeros as poles.{% endif %}
locus-asymptotes: "{{ 'There are no asymptotes, and no centroid.' if not number }}"
locus-centroid: >-
  {{ "A single asymptote lies along the real axis, so the sketch does not need" if number == 1 else "They meet at" }} the centroid, which is the sum of the poles less the sum of the zeros, over $n - m${{ ". The imaginary parts cancel in pairs" if complex }}:
locus-stationary: >-
  Breakaway points. Branches meet where $p$ has a multiple root, that is, where $K = -D/N$ is stationary in ${{ s }}$. Its derivative is $-{{ letter }}/N^2$, with
locus-no-candidate: This is never zero.
locus-candidates: "Each of its roots is a candidate, which counts only if $K = -D/N$ is real and positive there."
locus-candidate: >-
  {% if kind == "complex" %}At {{ place }} and its conjugate, {{ gain }} is not a positive number, so they are rejected.
  {% elif kind == "off-axis" %}At {{ place }} and its conjugate, {{ gain }}: branches meet there too, off the real axis.
  {% elif kind == "pole" %}The root {{ place }} is a repeated pole, where $K = 0$ and the branches only start.
  {% elif kind == "zero" %}The root {{ place }} is a repeated zero, which the branches reach only as $K$ grows without limit.
  {% elif kind == "negative" %}At {{ place }}, {{ gain }} is negative, so this point is not on the locus and is rejected.
  {% elif kind == "away" %}At {{ place }}, {{ gain }} is a maximum along the real axis: two branches break away.
  {% elif kind == "in" %}At {{ place }}, {{ gain }} is a minimum along the real axis: two branches break in.
  {% else %}At {{ place }}, {{ gain }}, and the root is repeated: more than two branches meet.{% endif %}
locus-breakaway: >-
  {% if number %}So branches meet on the real axis at{% else %}There is no breakaway or break-in point on the real axis.{% endif %}
locus-departure-vectors: >-
  Departure. The angle condition gives the direction in which the locus leaves the pole at {{ place }}.
  The {{ "vector" if poles + zeros == 1 else "vectors" }} {{ v }} to it from {% if poles %}the other {{ "pole" if poles == 1 else "poles" }}{% endif %}{{ " and " if poles and zeros }}{% if zeros %}the {{ "zero" if zeros == 1 else "zeros" }}{% endif %} {{ "is" if poles + zeros == 1 else "are" }}
locus-arrival-vectors: >-
  Arrival. The angle condition gives the direction, seen from the zero at {{ place }}, from which the locus reaches it.
  The {{ "vector" if poles + zeros == 1 else "vectors" }} {{ v }} to it from {% if poles %}the {{ "pole" if poles == 1 else "poles" }}{% endif %}{{ " and " if poles and zeros }}{% if zeros %}the other {{ "zero" if zeros == 1 else "zeros" }}{% endif %} {{ "is" if poles + zeros == 1 else "are" }}
locus-angle-sum: >-
  {% if times > 1 %}It has multiplicity {{ times }}, so {{ times }} times the{% else %}The{% endif %} angle of {{ "departure" if pole else "arrival" }} is
  {{ "0°" if reversed else "180°" }}, plus the angles from the {{ "zeros" if pole else "poles" }}, less those from the other {{ "poles" if pole else "zeros" }}, up to whole turns:
locus-repeated-real: >-
  {{ "Departure" if pole else "Arrival" }}. {{ {2: "Two", 3: "Three", 4: "Four"}.get(times, times) }} branches {{ "leave the repeated pole" if pole else "end at the repeated zero" }} at {{ place }}.
  The real axis just to its right is {{ "not " if not covered }}on the locus, so by the angle condition {{ "twice" if times == 2 else times ~ " times" }} the angle of each
  is {{ "0°" if covered else "180°" }}, up to whole turns. They {{ "leave at" if pole else "arrive from" }} {{ angles | series }}.
locus-departure: >-
  {% if number %}Below the axis the angles are mirrored. Above it the locus departs at{% else %}No pole is complex, so there is no {{ "other " if repeated is defined and repeated }}angle of departure to find.{% endif %}
locus-arrival: >-
  {% if number %}Below the axis the angles are mirrored. Above it the locus arrives at{% else %}No zero is complex, so there is no angle of arrival to find.{% endif %}
locus-boundary: >-
  Crossings. To find where the locus crosses the {{ "unit circle" if discrete else "imaginary axis" }}, put ${{ s }} = {{ point }}$ in $p = 0$, and write
  {{ x }} for {{ meaning }}.{% if discrete and order > 1 %} Then $z^2 = 2 {{ x }}^2 - 1 + 2 j {{ x }} sin(omega)${% if order > 2 %}, and each further power follows from $z^2 = 2 {{ x }} z - 1${% endif %}.{% endif %}
  {% if odd %}The real part, and the imaginary part over {{ height }}, give{% else %}The imaginary part is zero, and the real part gives{% endif %}
locus-boundary-missed: >-
  Crossings. To find where the locus crosses the {{ "unit circle" if discrete else "imaginary axis" }}, put ${{ s }} = {{ point }}$ in $p$.
  {% if real %}The real part{% else %}The imaginary part over {{ height }}{% endif %} is {{ constant }} whatever the gain, and so is never zero.
locus-eliminated: >-
  {% set range = "strictly between $-1$ and $1$" if discrete else "above zero" %}
  {% if order < 0 %}$G$ is real all along the {{ "circle" if discrete else "axis" }}, so a branch that reaches it runs along it.
  {% elif order == 0 %}Eliminating $K$ from them removes {{ x }} too, and leaves a constant other than zero. So they cannot both hold.
  {% else %}{% if free %}The second holds no $K$, and has{% else %}Eliminating $K$ leaves {{ equation }}, which has{% endif %} {{ {0: "no root", 1: "one root"}.get(number, number ~ " roots") }} {{ range }}.{% endif %}
locus-crossing: >-
  {% if kind == "kept" %}With {{ place }} {{ "the first gives" if free else "the equations give" }} {{ gain }}, at {{ frequency }}.
  {% elif kind == "negative" %}With {{ place }} {{ "the first gives" if free else "the equations give" }} {{ gain }}, which is negative and is rejected.
  {% else %}The root {{ place }} is that of a {{ kind }} of $G$, where a branch only {{ "starts" if kind == "pole" else "ends" }}.{% endif %}
locus-real-crossing: >-
  A real branch passes through ${{ s }} = {{ end }}$, where $p({{ end }}) = {{ equation }}$ gives {{ gain }}; that is at the frequency {{ "$pi$" if end < 0 else "zero" }}.
locus-crossings: >-
  {% if number %}So{{ ", above frequency zero," if at_rest }} the {{ "crossing and its gain are" if number == 1 else "crossings and their gains are" }}{% else %}No branch crosses at a frequency above zero.{% endif %}
locus-stability: >-
  Stable gains. The loop is stable while every root of $p$ lies {{ "inside the unit circle" if discrete else "in the open left half-plane" }}.
  {% if tabled %}{{ "Jury's" if discrete else "Routh's" }} test finds these gains.{% else %}That can change only at the gains found above, so
  one gain decides each interval between them.{% endif %}
locus-intervals: >-
  The last column has the largest {{ "modulus" if discrete else "real part" }} {{ size }} of the roots of $p$ at that gain, which must be below {{ "$1$" if discrete else "zero" }}:
locus-cancelled: >-
  The factor {{ factor }} was cancelled from $G$, but its roots stay poles of the closed loop for every $K$.
  {% if settles.true %}They are stable.{% elif settles.false %}They are not all stable.{% endif %}
locus-stable: >-
  The closed loop is {% if it.true %}stable for every $K > 0${% elif it.false %}stable for no $K > 0${% else %}stable exactly when {{ range }}{% endif %}.
locus-point-vectors: >-
  The given point. To test $p_0$, draw the {{ "vector" if poles + zeros == 1 else "vectors" }} {{ v }} to it from {% if poles %}the {{ "pole" if poles == 1 else "poles" }}{% endif %}{{ " and " if poles and zeros }}{% if zeros %}the {{ "zero" if zeros == 1 else "zeros" }}{% endif %}:
locus-point-angle: >-
  By the angle condition the point is on the locus if the angle of $G$ there is an odd multiple of 180°. That angle is the sum of
  those from the zeros, less those from the poles{{ ", with a half turn for the negative gain" if reversed }}:
locus-point-gain: >-
  So it is on the locus. By the magnitude condition $K abs(G) = 1$, its gain is the product of the lengths from the poles, over that of the
  lengths from any zeros{{ " and the size of the leading coefficient of $N$" if scaled }}:
locus-point-off: >-
  The point is not on the locus, so no gain puts a pole there. To bring the angle to −180°, a compensator would have to
  {% if way < 0 %}take {{ lack }} from it{% else %}add {{ lack }} to it{% endif %}. The magnitude condition alone gives {{ lengths }}, that is, {{ size }}.
locus-point-near: >-
  The angle misses −180° by only {{ lack }}. So the point is not exactly on the locus, but it is to the accuracy of a sketch.
  By the magnitude condition $K abs(G) = 1$, the gain that puts a pole next to it is the product of the lengths from the poles, over that of the
  lengths from any zeros{{ " and the size of the leading coefficient of $N$" if scaled }}: {{ lengths }}, that is, {{ size }}.
locus-point-end: >-
  The point is a {{ "pole" if pole else "zero" }} of $G$, where a branch {{ "starts" if pole else "ends" }}, so no finite $K > 0$ puts a closed-loop pole there.
locus-check: At {{ gain }} the monic closed-loop polynomial is {{ factors }}, so it has {{ "a root" if single else "a pair of roots" }} at the crossing for this gain.

w-plane: >-
  {% if purpose == "bode" %}Straight lines need a function that is rational in the frequency, so the plot is drawn
  {% else %}The rules for a {{ purpose }} are those of continuous time, so it is designed{% endif %} in the {{ w }}-plane, with
  {% if "h" in given %}${{ w }} = (2/h) ((z - 1)/(z + 1))$ for the period $h${% else %}${{ w }} = 2(z - 1)/(z + 1)$ for a period of one sample{% endif %}.
  The point $z = e^(j omega {{ "h" if "h" in given }})$ of the unit circle goes to ${{ w }} = j {{ nu }}$, where
  {% if "h" in given %}${{ nu }} = (2/h) tan(omega h/2)${% else %}${{ nu }} = 2 tan(omega/2)${% endif %} is close to $omega$ at low frequency.
w-plane-plant: >-
  Put {{ rule }} in each factor of {{ factored }}, and clear the fractions with powers of {{ behind }}:
bode-integrators: >-
  The plot is read from the time-constant form, in which each factor but the powers of {{ x }} is $1$ at ${{ x }} = 0$.
  {% if number > 0 %}The number of integrators, or poles at the origin, is{% elif number < 0 %}Zeros at the origin count as integrators with a minus sign:
  {% else %}No pole or zero lies at the origin, so the number of integrators is{% endif %}
bode-gain: >-
  {% if sides %}Multiplied out, with a monic denominator, {{ "$G_0$" if "delay" in given else "$G$" }} is {{ sides }}. The gain of the form is the ratio of the lowest coefficients above and below the line:
  {% else %}The gain of the form is what is left when each factor is replaced by its lowest coefficient:{% endif %}
bode-roots: The polynomial {{ polynomial }} has the roots {{ roots | series }}.
bode-form: "{{ 'No factor needs rescaling, so the form is' if as_given else 'Dividing each factor by its constant term then gives' }}"
bode-factors: >-
  Each factor $F$ is taken as $1$ below its corner {{ corner }}, and as its highest term above it. So at the corner a simple zero changes the slope by +20 dB/decade
  and a simple pole by −20, and they turn the phase by +90° and −90° in all.{% if pairs %} A complex pair counts twice, with its natural frequency as the corner.{% endif %}
  {% if right %}A root in the right half-plane has the same magnitude as its mirror image, but turns the phase the other way.{% endif %}
  With the changes of slope {{ slope }} in dB/decade, and of phase {{ phase }}:
bode-corners: "{{ 'There is no corner.' if not number else 'So the corner frequency is' if number == 1 else 'So the corner frequencies are' }}"
bode-slopes: >-
  The magnitude {{ "starts with" if bends else "has" }} the slope $-20 {{ count }}${% if first is defined %}, here {{ first }}{% endif %}{{ ", and each corner adds its change" if bends }}. In dB/decade{{ ", from low frequency up" if bends }}:
bode-anchor: >-
  The low-frequency asymptote is {{ line }}, in dB. {% if number %}{{ "Extended past the first corner, it" if past else "Extended if need be, it" if unsure else "It" }} passes through $0$ dB at {{ unit }}.
  At ${{ w }} = 1$ its height{{ ", extended past the first corner," if extended and not past }} is{% else %}It is level, at the height{% endif %}
bode-levels: >-
  From there each piece adds its slope times the decades that it spans.
  {% if single is defined and single %}So the height at the corner, in dB, is{% else %}So the heights at the corners, in dB, are{% endif %}
bode-levels-in-letters: >-
  From there each piece multiplies the magnitude by the ratio of the frequencies at its ends, raised to its slope over $20$.
  So the {{ "height at the corner, in dB, is" if single else "heights at the corners, in dB, are" }}
bode-resonance: >-
  {% if damped %}The factor of the {{ "poles" if pole else "zeros" }} at the corner {{ corner }} has the form $1 + 2 zeta {{ x }}/{{ w }} + {{ x }}^2/{{ w }}^2$, with the damping ratio
  {% if numbers is defined %}$zeta = {{ numbers }} = {{ damping }}$. At the corner its size is $2 abs(zeta) = {{ size }}$,
  {% else %}{{ damping }}. At the corner its size is {{ size }},{% endif %}
  {% if way is none %}which moves the true curve by {{ gap }} dB from the straight line{% elif not way %}as on the straight line{% else %}which {{ "lifts" if way > 0 else "lowers" }}
  the true curve by {{ gap }} dB against the straight line{{ ", since the factor is repeated" if times > 1 }}{% endif %}.
  {% else %}The {{ "poles" if pole else "zeros" }} with the natural frequency {{ corner }} are undamped. There the true magnitude is {{ "infinite" if pole else "zero" }}, and the phase jumps.{% endif %}
bode-phase-start: >-
  At low frequency {% if number or negative %}{{ "each integrator gives the phase −90°" if number > 0 }}{{ "each zero at the origin gives the phase +90°" if number < 0 }}{{ ", and " if number and negative }}{{ "the negative gain gives −180°" if negative }}{% else %}only the gain counts, and a positive gain has the phase 0°{% endif %}.
  {% if bends %}Each factor then adds its change from the table.{% endif %}{% if open %} With a negative gain all that follows is 180° lower.{% endif %}
bode-phase: >-
  {{ "Without the dead time, the" if "delay" in given else "The" }} phase {% if bends and returns %}starts and ends at {{ start }}{% elif bends %}goes from {{ start }} to {{ end }}{% else %}is {{ start }} throughout{% endif %}.
bode-ramps: >-
  {% if ramps %}On the straight line, each {{ "damped" if jumps }} factor spreads its turn evenly from a decade below its corner to a decade above it.{% endif %}
bode-phase-table: >-
  Adding these ramps gives the points where the line bends, and its slope $S_phi$ per decade from each to the next:
bode-delay: >-
  The dead time has the magnitude $1$, so it changes no corner and no slope of the magnitude. It lowers the phase by $omega T_d$ radians, which is {{ lag }} degrees.
  That lag has no straight line: it is 57.3° at $omega = {{ radian }}$, and grows without limit.
bode-check: >-
  With the degrees $n = {{ n }}$ below the line and $m = {{ m }}$ above it, the last slope must be $-20(n - m) = {{ -20 * (n - m) }}$ dB/decade, as it is.

figure-root-locus: The root locus{% if chosen is defined %} for {{ chosen.value }}{% endif %}. The arrows point the way of rising $K$.
figure-straight-bode: >-
  The straight-line Bode plot{% if chosen is defined %} for {{ chosen.value }},{% endif %} over the true curves, with the slopes in dB/decade.{% if scaled.true %} It is drawn for a gain of size $1$; any other shifts the magnitude
  by its decibels.{% endif %}{% if "delay" in given %} The straight phase leaves out the dead time.{% endif %}
label-locus: locus
label-detail: detail
label-asymptotes: asymptotes
label-centroid: centroid
label-breakaway: break points
label-crossings: crossings
label-tested-point: given point
label-true-curve: true curve
label-straight-line: straight line
label-w-plane-frequency: frequency in the w-plane
label-radians-per-second: frequency (rad/s)

rubric-locus-real-axis: Segments of the real axis
rubric-locus-stationary: Equation for the breakaway points
rubric-locus-point-angle: Angle condition
rubric-w-plane-plant: Transfer function in the w-plane
rubric-bode-anchor: Height of the low-frequency asymptote
rubric-bode-phase: Phase
check-slip-other-locus: These are the angles at which G is positive, which belong to negative K.
check-slip-centroid-sign: The sum of the zeros is subtracted from that of the poles, each with its own sign.
check-slip-centroid-zeros-added: The zeros were added to the poles, but they must be subtracted.
check-slip-product-rule: The quotient rule subtracts these two products.
check-slip-candidate-kept: A root of dK/ds counts only where K is positive, that is, on the locus.
check-slip-half-turn-left-out: This is the opposite direction; the half turn of the angle condition is missing.
check-slip-gain-is-magnitude: This is the magnitude of G, and the gain is its reciprocal.
check-slip-pole-zero-gain: This is the gain of the pole-zero form. Each factor must first be divided by its constant term.
check-slip-time-constants: These are the time constants, and the corners are their reciprocals.
check-slip-flat-start: The poles or zeros at the origin give a slope from the start.
check-slip-double-corner: A complex pair or a repeated root changes the slope once for each root.
exam-slip-other-locus: angles of the locus for negative gain
exam-slip-centroid-sign: centroid with the wrong sign
exam-slip-centroid-zeros-added: zeros added to the poles
exam-slip-product-rule: products added in the quotient rule
exam-slip-candidate-kept: a candidate off the locus kept
exam-slip-half-turn-left-out: half turn left out
exam-slip-gain-is-magnitude: magnitude not inverted
exam-slip-pole-zero-gain: gain of the pole-zero form
exam-slip-time-constants: time constants in place of corners
exam-slip-flat-start: slope of the integrators left out
exam-slip-double-corner: a double corner counted once
