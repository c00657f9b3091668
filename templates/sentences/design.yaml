# Transient specifications and classical compensators.
ask-step-info: >-
  Find the final value, the overshoot, and the peak, rise (10% to 90%) and settling{{ " (2%)" if "band" in implied }} times of the unit step
  {% if "band" in implied %}response of{% else %}response, which has settled once it stays within the fraction $delta$ of its final value, for{% endif %}
  {{ the_system }}
ask-pole-region: >-
  Find and sketch the region in which a dominant pair of poles must lie, if the step response is to have at most
  {% set names = {"overshoot": "the overshoot $M_p$ (in percent)", "settling_time": "the settling time $t_s$ (to within the fraction $delta$ of the final value)" if "band" in given else "the 2% settling time $t_s$",
  "peak_time": "the peak time $t_p$", "rise_time": "the rise time $t_r$"} %}
  {%- for name in names if name in given %}{{ "" if loop.first else (" and " if loop.last else ", ") }}{{ names[name] }}{% endfor %}{{ ", and map it to the $z$-plane for the period $h$" if "h" in given }}, where
ask-compensator: >-
  {% if options.kind == "lead" %}Design a lead compensator that gives the phase margin PM at the crossover frequency $omega_c$,
  and find the polynomial of the closed loop,
  {% elif options.kind == "lag" %}Design a lag compensator that raises the gain at DC by the factor $beta$, with its zero a decade below the
  crossover frequency $omega_c$, and find the polynomial of the closed loop,
  {% else %}Find {{ unknowns }} so that the controller $G_c$, under unit negative feedback, gives the closed loop
  {% if "poles" in given %}the {{ "poles" if poles.count > 1 else "pole" }} {{ poles }}{% else %}the characteristic polynomial {{ polynomial }}{% endif %},
  {% endif %}for {{ the_system }}

transient-monic: Divide above and below by {{ divisor }}, so that the denominator is monic,
transient-poles: The response settles only if $G$ is stable. That depends on its denominator,
transient-unstable: >-
  {% if proper %}$G$ is not stable, so its step response does not settle{% else %}$G$ is improper, so its step response
  {{ "starts before the step" if discrete else "holds an impulse" }}{% endif %}, and these measures are not defined.
transient-final: By the final value theorem the response to a unit step tends to the gain at DC,
transient-no-final: The overshoot and the times are measured against the final value. As that is zero, they are not defined.
transient-standard: >-
  $G$ has two poles and no zero. Compare its denominator with the standard form $s^2 + 2 zeta omega_n s + omega_n^2$:
transient-damped: >-
  {% if condition %}Where {{ condition }}, the{% else %}As $zeta < 1$, the{% endif %} response oscillates, at the damped frequency
transient-standard-peak: Its first peak is the highest, and comes after half a period,
transient-standard-overshoot: By then the envelope $e^(-zeta omega_n t)$ has fallen to the overshoot,
transient-no-form: >-
  The {{ "rise and settling times" if some else "overshoot and the times" }} have no closed form in the parameters. They can be found once these have values.
transient-transform: The times are read from the response itself. For a unit step,
transient-response: >-
  {% if standard %}For the standard form, with $sigma = zeta omega_n$, the table inverts this to
  $y_ss (1 - e^(-sigma t) (cos(omega_d t) + (sigma/omega_d) sin(omega_d t)))$.{% endif %} So the step response is
transient-samples: To the digits shown, the samples that decide are
transient-slope: >-
  The response turns where its slope is zero:
transient-no-peak: >-
  {% if why is defined and why == "damped" %}As $zeta >= 1$, the response does not oscillate, and without a zero it never passes its final value.
  {% elif why is defined and why == "single" %}The one decaying term always has the sign opposite to that of $y_ss$, so the response never passes its final value.
  {% else %}The decaying terms never add up to a value with the sign of $y_ss$, so the response never passes its final value.{% endif %}
  There is no peak time, and the overshoot is
transient-peak: >-
  {% if at_once %}The response starts beyond its final value and never goes as far again, so the peak time is
  {% elif balance %}Its two terms cancel just once, where {{ balance }}. That is at the peak time
  {% elif swing is defined and swing %}That is where {{ swing }}, once in each half period. The swings shrink, so the peak is at the
  first of these times at which $y$ lies beyond its final value,
  {% elif discrete %}The peak is the sample furthest beyond the final value, or the first of several such. It is at
  {% else %}Of the roots of this slope, {{ "" if plain else "found numerically," }} the one where $y$ lies furthest beyond its final value is{% endif %}
transient-height: There the response is
transient-overshoot: In percent of the final value, the overshoot is
transient-levels: >-
  The rise runs from 10% to 90% of the final value, that is, from {{ low }} to {{ high }}.
  {% if discrete %}The first samples that reach these levels are at
  {% elif jumps == 2 %}The response starts at or past both, so
  {% else %}{{ "The response starts at or past the first level." if jumps }} Setting $y(t)$ equal to each level and
  {{ "taking logarithms" if single else "solving numerically for the first root" }} gives{% endif %}
transient-rise: So the rise time{{ ", in samples," if discrete }} is
transient-band: The band of {{ percent }}% about the final value runs from {{ low }} to {{ high }}.
transient-settling: >-
  {% if always %}The response never leaves it, so the settling time is
  {% elif discrete %}After the last sample outside it the modes are too small to leave it again, so the response has settled at
  {% elif single %}The response enters it for good where $y(t)$ is {{ edge }}, at
  {% else %}The response crosses an edge for the last time where $y(t)$ is {{ edge }}; after that its decaying terms keep it inside.
  Solving numerically for this last root gives{% endif %}
transient-estimates: >-
  For comparison, the textbook estimates
  {%- if constant is defined %}, from the {{ "slower pole's" if slow }} time constant {{ constant }},{% endif %} are {{ rise }} for the rise time, against the true
  {{ true_rise }}, and {{ settling }} for the settling time, against {{ true_settling }}.
transient-check: >-
  The formula for $y$ gives {{ first }} at ${{ t }} = 0$, which is the limit of $G$ for large ${{ s }}$, as the initial value theorem requires.
valid-step-info: Times that are found numerically or read from a plot count if they are right to the digits given.

region-pair: >-
  Write the pair as $s = -sigma ± j omega_d$, with $sigma = zeta omega_n$ and $omega_d = omega_n sqrt(1 - zeta^2)$.
region-zeta: >-
  The overshoot is $100 e^(-pi zeta/sqrt(1 - zeta^2))$ percent, which falls as $zeta$ grows. Solving for $zeta$ gives the least damping ratio,
region-no-overshoot: Only real poles give no overshoot, so the least damping ratio is
region-angle: Poles with this damping lie on two rays, whose angle from the negative real axis is
region-sigma: >-
  The envelope $e^(-sigma t)$ falls to {% if count is defined %}{{ percent }}% after {{ count }} time constants of $1/sigma$
  {%- else %}about {{ percent }}% in the time {{ time }}{% endif %}. So the least rate of decay is
region-damped: The first peak comes after half a period, at $pi/omega_d$. So the least damped frequency is
region-natural: The rise time is about $1.8/omega_n$. So the least natural frequency is
region-summary: >-
  The poles must therefore lie{{ "" if "zeta" in edges or "sigma" in edges else " in the open left half-plane," }}
  {% for edge in edges %}{{ "" if loop.first else (", and " if loop.last else ", ") }}
  {%- if edge == "zeta" and real | default(false) %}on the negative real axis
  {%- elif edge == "zeta" %}in the sector about the negative real axis where $zeta >= {{ zeta }}$
  {%- elif edge == "sigma" %}at least {{ sigma }} to the left of the imaginary axis
  {%- elif edge == "damped_frequency" %}at least {{ damped_frequency }} from the real axis
  {%- else %}at least {{ natural_frequency }} from the origin{% endif %}{% endfor %}.
region-apart: >-
  {% if real | default(false) %}Real poles give no peak, so no pair of poles meets both limits.
  {% else %}The edges of the two limits do not meet, so no pair of poles meets both exactly.{% if edges is defined %} The limit on the
  {{ "settling" if "sigma" in edges else "peak" }} time alone decides the region.{% endif %}{% endif %}
region-corner: >-
  A pole on both edges meets both limits exactly.
  {% if real %}Without overshoot it is real, so{% elif known %}Both its parts are known already.
  {% elif circle and damping %}From its $zeta$ and $omega_n$,{% elif circle %}On the circle $sigma^2 + omega_d^2 = omega_n^2$, so
  {% else %}On the rays $omega_n = sigma/zeta$, and $omega_d = omega_n sqrt(1 - zeta^2)$, so{% endif %}
region-poles: So the edges meet at
region-sampled: >-
  Sampling takes a pole $s$ to $z = e^(s h)$.{{ " The rays of constant damping become logarithmic spirals." if "zeta" in edges and not real | default(false) }}
  {% if spiral is defined %}Along them $ln(abs(z))$ falls by {{ spiral }} for each radian of angle from $z = 1$, and the poles must lie inside them.{% endif %}
  {{ "" if "zeta" in edges or "sigma" in edges else "The left half-plane becomes the inside of the unit circle." }}
  {{ "The negative real axis becomes the segment from $0$ to $1$." if real | default(false) }}
  {% if ray is defined %}The lines of constant $omega_d$ become two rays. The angle of a pole from the positive real axis must be at least theirs, {{ ray }} radians.
  {% elif "damped_frequency" in edges %}A line of constant $omega_d$ becomes a ray at the angle $omega_d h$.{% endif %}
  {{ "The circle of constant $omega_n$ becomes a curve round $z = 1$." if "natural_frequency" in edges }}
  {% if arc is defined %}On it $abs(ln(z))$ is {{ arc }}, and the poles must lie on the side away from $z = 1$.{% endif %}
region-radius: The line of constant $sigma$ becomes a circle, and the poles must lie within its radius
region-z-radius: The poles where the edges meet get the radius
region-z-angle: '{{ "The poles where the edges meet lie on this circle, at the angle" if on_circle else "and the angle" }}'
region-z-poles: in radians. So they go to $r (cos(phi) ± j sin(phi))$, which is
region-aliased: >-
  As $omega_d h > pi$, the samples cannot follow this oscillation, and would show a slower one. The period must be shorter than {{ longest }}.
region-check: >-
  {{ "On the edges the limits come" if lines | length > 1 else "On its edge the limit comes" }} back, as {{ lines | series }}.

compensator-plant: Write the plant as {{ plant }} with a monic denominator, where
compensator-loop: >-
  The poles of the closed loop solve $1 + G_c G = 0$.
  {% if cancelled %}The factor {{ cancelled }} cancels in $G_c G$, but stays a factor of the closed loop's polynomial whatever the unknowns are.
  Clearing the other denominators gives the rest of that polynomial,
  {% else %}Clearing the denominators of the plant and the controller gives its polynomial,{% endif %}
unknowns-multiple: >-
  {% if spare %}The polynomial found for the loop has {{ "one root" if spare == 1 else spare ~ " roots" }} beyond those given, so it must be this one times a further
  factor, with the same leading coefficient:{% else %}With the leading coefficient of the loop, this is{% endif %}
unknowns-equations: Equating the coefficients of like powers of ${{ s }}$ gives
unknowns-free: These do not fix every unknown, so choose {{ choices | series }}{{ (", which puts the further " ~ ("pole " if far == 1 else "poles ") ~ ("at the origin" if discrete else "five times as far left as the given ones")) if far }}.
unknowns-divided: In a controller of this form {{ factors | series }} cannot be zero, and so can be divided out.
unknowns-missing: One of them holds no unknown, and needs {{ left }} to equal {{ right }}.
unknowns-move: >-
  {{ "Then the" if changed else "The" }} {% if power %}equation for {{ power }}{% else %}constant term{% endif %}
  {% if reduced %}{{ "becomes" if changed else "says" }} {{ reduced }}, so{% else %}gives{% endif %} {{ result }}.
unknowns-rest: That leaves
unknowns-back: Substituting back gives {{ names | series }}.
unknowns-solved: "{% if count > 1 %}Of the {{ count }} real solutions, take{% else %}So{% endif %}"
compensator-impossible: >-
  {% if wanted > order %}{{ "The cancelled factor gives no wanted pole. Beside it the" if cancelled else "The" }} closed loop has only {{ order }} {{ "pole" if order == 1 else "poles" }}, and {{ wanted }} are wanted.
  {% else %}No real values of the unknowns meet all these equations in a well-posed loop.{% endif %}
  So no controller of this form gives these poles.
compensator-controller: The controller is
compensator-check: With this controller the polynomial of the closed loop{{ ", made monic," if scaled }} is
compensator-closed: Clearing the denominators in $1 + G_c G = 0$ gives the polynomial of the closed loop{{ ", made monic" if scaled }},
compensator-as-wanted: This is the wanted polynomial.{{ " Not all its roots are stable." if it.false }}
compensator-moduli: Its roots, found numerically, are {{ roots | series }}, and the largest modulus among them is {{ largest }}.
compensator-test: The design does not by itself make the closed loop stable, so this polynomial must be tested.
compensator-stable: >-
  {% if it.true %}So the closed loop is stable.{% elif it.false %}So the closed loop is not stable, and this design cannot be used as it stands.
  {% else %}So the closed loop is stable exactly when {{ it.value }}.{% endif %}
valid-compensator: Any form of the same transfer function counts. Where the poles leave a choice, so do all values that give them.

phase-lead-factors: At $s = j omega$ the plant, factor by factor, is
phase-lead-plant: At the wanted crossover the plant has the gain and the phase
phase-lead-phase: >-
  For the margin PM the phase of the loop there must be PM − 180°. The lead must add what the plant lacks, which is that phase less
  {{ angle }}{{ ", up to whole turns" if turns }}:
phase-lead-impossible: >-
  {% if much %}One lead adds less than 90 degrees, so none meets this request. Use two in series, or a lower crossover.
  {% else %}The plant lacks no phase at this frequency, and a lead can only add some, so none gives just this margin. A gain alone gives at least as much.{% endif %}
phase-lead-ratio: >-
  A lead ${{ K }} ({{ x }} + {{ a }})/({{ x }} + {{ b }})$ with ${{ a }} = alpha {{ b }}$ has its greatest phase at the frequency $sqrt({{ a }} {{ b }})$, and the sine of that phase is
  $(1 - alpha)/(1 + alpha)$. So
phase-lead-corners: >-
  To put this greatest phase at the crossover, set the zero and the pole on either side of it:
phase-lead-gain: There the lead has $sqrt(alpha)$ times its gain at high frequencies, and the loop must have the gain $1$, so
phase-lead-check: At the crossover the gain of the loop, and its phase plus half a turn, are
crossover-point: The crossover frequency is the point {{ point }} of the unit circle.
crossover-factors: At $s = j omega_c$ the {{ "factors are" if values | length > 1 else "factor is" }} {{ values | series }}.
crossover-warped: There the crossover lies at
back-in-z: >-
  So {{ design }}. Putting {{ rule }} gives the form $K_d (z - z_0)/(z - z_p)$, with
lag-zero: >-
  A lag $({{ x }} + {{ a }})/({{ x }} + {{ b }})$ has the gain ${{ a }}/{{ b }}$ at DC, and nearly $1$ well above {{ a }}. With its zero a decade below the crossover it costs little phase there:
lag-pole: The gain at DC is to be $beta$, so the pole is at
lag-check: At DC the lag has the gain {{ ratio }}, so the error constant of the loop grows by this factor.
lag-cost: >-
  At the crossover it changes the gain and the phase of the loop only a little:

figure-step-info: The step response, with its settling band. The marks are at 10% and 90%, at any peak, and where it settles.
figure-pole-region: The region allowed for the poles, and the edge that each limit sets.
figure-sampled-pole-region: The same region in the $z$-plane, within the unit circle.
figure-compensated-bode: The Bode plots of the plant and of the compensated loop.
label-band: band
label-allowed: allowed
label-corner: poles
label-plant-alone: plant
label-compensated: compensated
label-crossover-frequency: crossover
label-radians-per-sample: frequency (rad/sample)

rubric-transient-unstable: Why the measures are not defined
rubric-transient-transform: Transform of the step response
rubric-transient-response: Step response
rubric-transient-damped: Damped frequency
rubric-transient-height: Value at the peak
rubric-region-apart: Why the edges do not meet
rubric-compensator-loop: Closed-loop polynomial in the unknowns
rubric-unknowns-equations: Equations from the coefficients
rubric-unknowns-solved: Values of the unknowns
rubric-compensator-impossible: Why no such controller exists
rubric-phase-lead-plant: Gain and phase of the plant at the crossover
rubric-phase-lead-phase: Phase that the lead must add
rubric-phase-lead-impossible: Why one lead cannot do it
rubric-phase-lead-ratio: Ratio of the zero to the pole
rubric-phase-lead-corners: Zero and pole of the lead
rubric-phase-lead-gain: Gain of the lead
rubric-crossover-warped: Crossover in the w-plane
rubric-back-in-z: Controller in z
rubric-lag-zero: Zero of the lag
rubric-lag-pole: Pole of the lag

check-slip-zeta-not-halved: The coefficient of $s$ is $2 zeta omega_n$; the 2 was left out.
check-slip-undamped-frequency: The peak time needs the damped frequency, not the natural one.
check-slip-overshoot-as-fraction: This is the overshoot as a fraction; it is asked for in percent.
check-slip-rise-from-zero: The rise time counts from the 10% level, not from the start.
check-slip-settling-estimate: This is the estimate from the envelope, not the last time on the edge of the band.
check-slip-percent-as-fraction: The overshoot in percent must be divided by 100 before its logarithm is taken.
check-slip-other-band: This is the rule for a band of 5%; for 2% the settling time is four time constants.
check-slip-usual-band: This is the rule for a band of 2%, but another band is given.
check-slip-lead-is-margin: The lead adds only the phase that the plant lacks, not the whole margin.
check-slip-lead-ratio-inverted: This is the ratio of the pole to the zero.
check-slip-lead-no-root: The zero and the pole lie a factor of the square root of the ratio from the crossover.
check-slip-lead-gain-alone: The gain that the zero and the pole have at the crossover was left out.
check-slip-crossover-not-warped: This is the true frequency; that of the w-plane comes from it through the tangent.
check-slip-lag-decade-above: The zero goes a decade below the crossover, not above it.
check-slip-lag-pole-above: The pole of a lag lies nearer to the origin than its zero.
exam-slip-zeta-not-halved: the 2 of the standard form left out
exam-slip-undamped-frequency: natural frequency in place of the damped one
exam-slip-overshoot-as-fraction: a fraction in place of percent
exam-slip-rise-from-zero: rise counted from the start
exam-slip-settling-estimate: the estimate in place of the true time
exam-slip-percent-as-fraction: percent not divided by 100
exam-slip-other-band: the rule for a 5% band
exam-slip-usual-band: the rule for a 2% band
exam-slip-lead-is-margin: the whole margin taken for the lead
exam-slip-lead-ratio-inverted: ratio upside down
exam-slip-lead-no-root: square root of the ratio not taken
exam-slip-lead-gain-alone: gain of the zero and the pole left out
exam-slip-crossover-not-warped: crossover not warped
exam-slip-lag-decade-above: zero a decade above the crossover
exam-slip-lag-pole-above: pole and zero in the order of a lead
