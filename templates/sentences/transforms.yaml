# The transform of a signal.
ask-laplace: >-
  Find the {{ "$z$-transform" if discrete or "h" in given else "Laplace transform" }} of
  {{ "the samples, taken with the period $h$, of" if "h" in given }}
unit-step: Here $H$ is the unit step.
the-signal: 'the signal{{ " whose transform is" if "F" in given }}'
laplace-samples: At the sampling times $t = {{ time }}$ the signal is the sequence
laplace-phase: By the addition formula for angles,
laplace-expanded: >-
  {% if hyperbolic is defined and hyperbolic %}Write the hyperbolic functions as exponentials, and multiply out
  {%- elif waves is not defined or waves %}Use the trigonometric identities to write the signal as a sum{% else %}Multiply out{% endif %},
  so that each term is one that the table and its rules cover:
laplace-impulse: >-
  {% if sifted %}By the sifting property, the factor of an impulse counts only with its value at that instant, here $t = {{ time }}$.{% endif %}
  {% if at_step | default(false) %}A step switches at that same instant, so the product needs a convention: the factor has its value from just after it.{% endif %}
  {% if delayed %}A unit impulse at $t = T$ has the transform $e^(-T s)$:{% else %}The unit impulse has the transform $1$:{% endif %}
laplace-steps: >-
  The time-shift rule needs each term that a step switches on as a function of the time since that step.
laplace-delayed: The term that starts at ${{ "k" if sequence | default(false) else "t" }} = {{ start }}$ is {{ piece }}, with
laplace-time-shift: >-
  {% if again | default(false) %}By the time-shift rule again,{% else %}
  By the time-shift rule, a delay of {{ "$n$ steps multiplies the transform by $z^(-n)$" if sequence else
  "$T$ multiplies the transform by $e^(-T s)$" }}:{% endif %}
laplace-rule: >-
  {% if rule == "step" %}A constant is a unit step, for which the table has
  {% elif rule == "power" and again %}With $n = {{ count }}$,
  {% elif rule in ("exponential", "shift") and again %}By the same {{ "entry" if rule == "exponential" else "rule" }}, with ${{ a }} = {{ growth }}$,
  {% elif rule in ("cos", "sin") and again %}By the same entry, with ${{ w }} = {{ frequency }}$,
  {% elif rule == "times" and again %}Once more,
  {% elif rule == "shift" and stated | default(false) %}By the {{ "scaling" if sequence else "frequency-shift" }} rule again, with ${{ a }} = {{ growth }}$,
  {% elif rule == "power" %}The table turns $t^n$ into {{ power }}. With $n = {{ count }}$,
  {% elif rule == "pulse" and again %}By the time-shift rule, each step of delay divides the transform by $z$:
  {% elif rule == "pulse" and count %}The unit pulse has the transform $1$, and by the time-shift rule each step of delay divides that by $z$:
  {% elif rule == "pulse" %}For the unit pulse the table has
  {% elif rule == "exponential" and sequence %}The table turns ${{ a }}^k$ into $z/(z - {{ a }})$. With ${{ a }} = {{ growth }}$,
  {% elif rule == "exponential" %}The table turns $e^({{ a }} t)$ into $1/(s - {{ a }})$. With ${{ a }} = {{ growth }}$,
  {% elif rule in ("cos", "sin") and sequence %}The table turns ${{ rule }}({{ w }} k)$ into
  $({% if rule == "cos" %}z (z - cos({{ w }})){% else %}z sin({{ w }}){% endif %})/(z^2 - 2 z cos({{ w }}) + 1)$. With ${{ w }} = {{ frequency }}$,
  {% elif rule in ("cos", "sin") %}The table turns ${{ rule }}({{ w }} t)$ into ${{ "s" if rule == "cos" else w }}/(s^2 + {{ w }}^2)$.
  With ${{ w }} = {{ frequency }}$,
  {% elif rule == "shift" and sequence %}By the scaling rule, a factor ${{ a }}^k$ puts $z/{{ a }}$ in the place of $z$. With ${{ a }} = {{ growth }}$,
  {% elif rule == "shift" %}By the frequency-shift rule, a factor $e^({{ a }} t)$ puts $s - {{ a }}$ in the place of $s$. With ${{ a }} = {{ growth }}$,
  {% elif rule == "times" and sequence %}By the rule for multiplication by $k$, differentiate the transform and multiply by $-z$:
  {% elif rule == "times" %}By the rule for multiplication by $t$, differentiate the transform and change its sign:
  {% else %}Mode by mode, the table gives{% endif %}
laplace-result: '{{ "By linearity," if summed else "So" }}'
laplace-check: >-
  By the initial value theorem, {{ scaled }} tends to the first value of $f$ for large
  ${{ "z" if sequence else "s" }}$. Both are {{ start.value }}.
laplace-check-jumps: >-
  {{ "Leave out the impulses and their transforms." if struck }} By the initial value theorem,
  {% if delayed %}a term $F_T e^(-T s)$ of $F$ makes $f$ jump at $t = T$ by the limit of $s F_T$ for large $s$.
  {% if continuous %}Each such limit is $0$, and $f$ has no jump.{% else %}{{ "The limits agree with the jumps, which are" if jumps | length > 1 else "The limit and the jump are both" }}
  {% for time, jump in jumps %}{{ "" if loop.first else (" and " if loop.last else ", ") }}{{ jump }} at $t = {{ time }}$
  {%- endfor %}.{% endif %}{% else %}$s$ times the rest of $F$ tends to the first value of $f$ for large $s$. Both are {{ jumps[0][1] }}.{% endif %}
rubric-laplace-impulse: Transform of an impulse
rubric-laplace-samples: The samples
rubric-laplace-rule: Pair from the table, or rule
rubric-laplace-delayed: The term in the time since its step
rubric-laplace-time-shift: Time-shift rule
check-slip-shift-sign: A factor $e^(a t)$ puts $s - a$ in the place of $s$, and this has $s + a$.
exam-slip-shift-sign: the shift in $s$ with the wrong sign
check-slip-no-factorial: The transform of $t^n$ has $n$ factorial above the line.
exam-slip-no-factorial: the factorial left out
check-slip-sine-for-cosine: The pairs of the sine and the cosine have changed places.
exam-slip-sine-for-cosine: the pairs of sine and cosine exchanged
check-slip-derivative-sign: The rule for multiplication by time has a minus sign before the derivative.
exam-slip-derivative-sign: the sign before the derivative left out
check-slip-no-factor-z: The pairs of the $z$-transform have a factor $z$ above the line.
exam-slip-no-factor-z: the factor $z$ left out
check-slip-delay-unshifted: The time-shift rule needs the signal as a function of the time since the step.
exam-slip-delay-unshifted: the time-shift rule on a signal that was not shifted

# The inverse transform.
ask-inverse-laplace: >-
  Find the inverse {{ "$z$-transform" if discrete else "Laplace transform" }}, with its initial value and its final value if it has one, of
inverse-division: >-
  The numerator's degree is not below the denominator's, so divide first: {{ claims[0] }}. The polynomial part {{ whole }} is the transform of
  {% if impulses %}{{ impulses }}{% else %}an impulse and its derivatives{% endif %}, which is zero for $t > 0$.
inverse-with-impulses: >-
  {% if whole %}With the impulses of the polynomial part, the whole inverse transform is {{ whole }}.
  {% else %}The whole inverse transform also has the impulses of the polynomial part: $delta(t)$ for $1$, and its $n$th derivative for $s^n$.{% endif %}
inverse-cancelled: The numerator and the denominator share a factor, so cancel it first,
inverse-positive-powers: Multiply above and below by a power of $z$, so that no power is negative,
inverse-termwise: $F$ is a sum of simple fractions already, so invert it term by term.
inverse-proper: The strictly proper rest is
inverse-finite: In powers of $z^-1$, each of which is the transform of a delayed pulse,
inverse-delays: A factor $e^(-T s)$ only delays a signal, so set the delays apart,
inverse-part: '{{ ("First invert" if first else "Next invert") if several else "and first invert" }}'
inverse-undelayed: '{{ "From the table," if direct else "So" }} for $t >= 0$,'
inverse-shifted: >-
  By the time-shift rule, $e^(-T s)$ puts $t - T$ in the place of $t$, and the term is zero until $t = T$. With the unit step $H$,
inverse-late: By the shift theorem, the factor $z^(-{{ steps }})$ only delays the sequence by {{ steps }} steps. So first invert the rest,
inverse-result: >-
  {% if sine is defined and sine %}The table turns
  {% if sine | length > 2 %}$omega/((s + a)^2 + omega^2)$ into $e^(-a t) sin(omega t)$. Here $a = {{ sine[2] }}$ and
  {% else %}$omega/(s^2 + omega^2)$ into $sin(omega t)$. Here{% endif %} $omega = {{ sine[0] }}$,
  and $F$ is that fraction times {{ sine[1] }}. So{% elif ramp is defined and ramp %}The table turns $a z/(z - a)^2$ into $k a^k$. Here $a = {{ ramp[0] }}$,
  and $F$ is that fraction times {{ ramp[1] }}. So{% else %}{{ "From the table," if direct else "So" }}{% endif %}
  for ${{ "k >= 0" if discrete else "t > 0" }}$,
inverse-initial: >-
  {% if delayed and not idle %}A delayed term is still zero at the start, so only the term without delay counts.{% endif %}
  {% if idle %}{{ "No term has started" if delayed else "The signal is zero" }} just after $t = 0$, so
  {% elif delayed and not struck %}It is strictly proper, so the initial value theorem gives
  {% elif struck %}The initial value theorem holds only for the strictly proper part. It gives
  {% elif discrete %}As $F$ is proper, the initial value theorem gives
  {% else %}As $F$ is strictly proper, the initial value theorem gives{% endif %}
inverse-hypothesis: >-
  The final value theorem holds only if every pole of {{ scaled }} lies
  {{ "inside the unit circle" if discrete else "in the open left half-plane" }}.
  {% if cancelled %}A root of the denominator at which the delayed terms cancel is no pole.{% endif %}
  {% if free %}Here it has no pole at all.
  {% else %}{% if poles %}Here {{ "the poles are" if poles.count > 1 else "the only pole is" }} {{ "about " if poles.rounded }}{{ poles.value }}
  {%- else %}Here the poles are the roots of {{ below }}{% endif %}
  {%- if cases %}, which asks for {{ condition.value }}.{% elif fails %}, so it does not apply.{% else %}, so it applies.{% endif %}{% endif %}
inverse-final: '{{ "A simple pole at " ~ ("$z = 1$" if discrete else "$s = 0$") ~ " leaves its residue, and the stable poles leave nothing, so" if cases else "By the theorem," }}{{ " with each delay replaced by the start of its Taylor series to resolve the form 0/0," if series | default(false) }}'
inverse-no-final: >-
  There is no final value{% if grows %}: $f$ grows without bound{% elif not general %}: a {{ "repeated " if resonant | default(false) }}pole on the
  {{ "unit circle" if discrete else "imaginary axis" }} keeps $f$ oscillating{{ ", with an amplitude that grows" if resonant | default(false) }}{% endif %}.
inverse-entry: Take
inverse-together: Together,
inverse-starts: At the start this is
inverse-settled: Every entry has only modes that die out, beside a constant, so
inverse-unsettled: An entry has a mode that does not die out, so there is no final value.
figure-signal: The signal $f({{ t }})$.
rubric-inverse-division: Long division
rubric-inverse-finite: Powers of $z^-1$
rubric-inverse-delays: The delays set apart
rubric-inverse-undelayed: The signal without its delay
rubric-inverse-hypothesis: Hypothesis of the final value theorem
rubric-inverse-no-final: The conclusion that there is no final value
rubric-inverse-unsettled: The conclusion that there is no final value
check-slip-step-unshifted: A delay also puts $t - T$ in the place of $t$; here the signal was only switched on later.
exam-slip-step-unshifted: the signal switched on later but not shifted
check-slip-final-at-pole: The final value theorem multiplies the transform by $s$, or by $z - 1$, before the limit is taken.
exam-slip-final-at-pole: the limit of $F$ itself

# Responses by transforms, with delays, and sample by sample.
resolvent-equation: >-
  Transforming the state equation gives $({{ s }} I - A) X({{ s }}) = {% if started or not driven %}{{ "z" if discrete }} x_0{{ " +" if driven }}{% endif %}
  {% if driven %}B U({{ s }}){{ " e^(-T_d s)" if late }}{% endif %}$. So first invert
resolvent-state: So the state has the transform
resolvent-check: At ${{ t }} = 0$ the formula for $x$ gives {{ start.value }}, as it must.
superposition-plan: >-
  {% if late %}The dead time makes the input reach the plant $T_d$ later.{% endif %} The system is linear and time-invariant,
  so each piece of the input adds the response that it would have from $t = 0$, delayed. That needs $e^(At)$.
superposition-piece: >-
  {% if struck %}The impulse arrives at $t = {{ start }}$. Without that delay it would give
  {% else %}At $t = {{ start }}$ the piece {{ signal }} arrives, written in the time since then. Without a delay it would give{% endif %}
superposition-sum: Delay each response by the time at which its piece arrives. With the unit step $H$, the state is
superposition-passes: The impulse also passes through $D$, but only at the moment when it arrives. Apart from that the output is
recursion-fraction: >-
  For the difference equation, write the transfer function{{ "s over one denominator, and" if several }} in powers of $z^-1${% if divided %}, by dividing above and below by {{ divisor }}{% endif %}:
recursion-equation: >-
  {% if not causal %}It is improper, so the output needs inputs that are yet to come.{% endif %}
  Multiply out, and read each factor $z^-1$ as a delay of one step:
samples-recursion: >-
  From rest, all values before $k = 0$ are zero. The input starts with {{ values | series }}, so
samples-states: >-
  For the samples, take $x(k + 1) = A x(k){{ " + B u(k)" if driven }}$ step by step from $x_0$
  {%- if "C" in given %}, with $y(k) = C x(k){{ " + D u(k)" if direct }}${% endif %}:
samples-listed: '{{ "Going on in the same way, the" if further else "The" }} samples from $k = 0$ to $k = {{ last }}$ are'
samples-check: At $k = {{ count }}$ the closed form gives {{ sample.value }} too.
rubric-resolvent-state: Transform of the state
rubric-superposition-piece: Response to one piece of the input
