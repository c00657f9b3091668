# The words of papers, keys and the summary.
exam-title: Examination
exam-version: Version {{ number }}
exam-key: Key to version {{ number }}
exam-summary: Answers of all versions
exam-name-lines: Name | Student number
exam-student: "{{ name }}{{ ' (' ~ id ~ ')' if id }}, {{ version }}"
exam-signature: Signature
exam-option: Option
exam-instructions: Answer every question in the space below it. Show your working, and give exact answers.
exam-problem: Problem
exam-points: Points
exam-score: Score
exam-total: Total
exam-same-data: >-
  {% if names or in_words %}the same {{ "data" if in_words else names | series }}{{ ", and with" if replaced }}{% endif %}
  {% for name, formula in replaced %}{{ formula }} in place of {{ name }}{{ " and" if not loop.last }} {% endfor %}.
exam-derived: >-
  {% for name, formula in replaced %}Take {{ formula }} in place of {{ name }}. {% endfor %}
  Here {% for name, label in sources %}{{ name }} is from part ({{ label }}){{ " and" if not loop.last }} {% endfor %}.
exam-values: Take {{ settings | series }}.
exam-origin: >-
  {{ "Where a state is needed, take that of the controllable canonical form." if task == "realize" else "First linearize these equations." }}
exam-fallback: If you did not finish {% for x in labels %}({{ x }}){{ " or " if not loop.last }}{% endfor %}, use
exam-data: With the earlier results,
exam-fallback-lead: From the substitute.
exam-fallback-worked: This earns the same points.
exam-effort: >-
  {{ points }} points. By hand, this version takes about {{ effort.operations }} operations, and its largest
  number is {{ effort.largest }}.
exam-efforts: Effort by hand
exam-operations: operations
exam-largest: largest number
exam-work: operations weighted by their digits
exam-rubric: Rubric
exam-as-above: "{{ it }}, as above"
exam-stability: The test of stability
exam-conclusion: Conclusion
exam-truth: "{{ 'yes' if holds else 'no' }}"
exam-impossible: impossible
exam-none: none
exam-see-key: see the key
exam-wrong: Wrong answer to expect
exam-cause: Cause
exam-slip: >-
  {% set own, other = ("-", "+") if negative else ("+", "-") %}
  {% if kind == "feedback-sign" and task == "place" %}the gain of $u = {{ "-" if not negative }}Kx$ in place of $u = {{ "-" if negative }}Kx$
  {% elif kind == "feedback-sign" and task == "separation" %}$A {{ other }} BK$ in place of $A {{ own }} BK$
  {% elif kind == "feedback-sign" and task == "feedback" %}$1 - L$ in place of $1 + L$
  {% elif kind == "transpose" and task == "linearize" %}the rows and columns of the Jacobian exchanged
  {% else %}{{ {"riccati-root": "a solution that does not stabilize", "entrywise-exponential": "exponential taken entry by entry",
  "entrywise-power": "power taken entry by entry", "entrywise-inverse": "inverse taken entry by entry",
  "entrywise-product": "product taken entry by entry", "adjugate-not-transposed": "cofactors not transposed",
  "adjugate-not-divided": "adjugate not divided by the determinant", "inverse-for-T": "the opposite change of coordinates",
  "feedback-sign": "the other sign of feedback", "missing-t": "the factor t of a repeated eigenvalue left out",
  "reversed": "entries or coefficients in reverse order", "order": "factors in the wrong order",
  "transpose": "a transpose too many or too few", "sign": "one wrong sign in the working"}[kind] }}{% endif %}
exam-slip-sign-pencil: ${{ s }}I + A$ in place of ${{ s }}I - A$
exam-slip-sign-roots: the factor ${{ s }} + p$ in place of ${{ s }} - p$ for a root $p$
exam-slip-sign-determinant: a determinant taken as $a d + b c$
exam-slip-sign-whole: >-
  {% if task == "observer" %}the error's matrix taken as $A + LC${% else %}the sign of the whole answer reversed{% endif %}
exam-slip-sign-term: a term added where it is subtracted, or the other way round
# The questions of a Moodle or Canvas quiz.
quiz-digits: Type each number as a decimal with {{ digits }} significant digits, not as a fraction.
quiz-only: >-
  Answer only {% for x in labels %}({{ x }}){{ " and " if loop.revindex == 2 else ", " if not loop.last }}{% endfor %} here.
  The rest is shown for its data, which may differ from that of other questions.
quiz-boxes-only: Here give only what the boxes ask for. The rest of this part is in another question.
quiz-elsewhere: >-
  Another question covers {{ names | series }}. Here give the rest of this part, with your working.
quiz-pick: "Your answer:"
quiz-label: >-
  {% set own = unit or {"gain": "", "decibels": "dB", "degrees": "degrees", "radians": "radians", "angle": "radians",
  "per_second": "rad/s", "per_sample": "radians a sample", "seconds": "seconds", "samples": "samples",
  "percent": "per cent"}.get(measure) %}
  {{ "Say" if kind == "truth" else "Enter" }} {{ name }}{{ ", in " ~ own if own and not answer.endswith(("_db", "_degrees")) }}{{ ", as a ratio and not in dB" if measure == "gain" }}
  {{ {"phase": ", between $-pi$ and $pi$", "phase_degrees": ", between $-180$ and $180$"}.get(answer, "") }}
  {% if kind == "list" %}, from least to greatest{% elif kind == "polynomial" %}, by its coefficients after the leading 1
  {% elif kind == "complex" and several %}, from least to greatest real part, and then imaginary part{% endif %}
  {{ " (yes or no)" if kind == "truth" }}:
quiz-states: Take the states in the order {{ order | series }}.
quiz-real: real part
quiz-imaginary: imaginary part
quiz-power: ${{ s }}^{{ power }}$
# What any valid answer must satisfy. The sentence is empty where the answer is unique.
exam-valid: Other answers.
valid-controllability: >-
  {% if not answers.controllable.true and columns.values() | max %}Any basis of the column space of the controllability
  matrix is right.{% endif %}
valid-observability: >-
  {% if not answers.observable.true %}Any basis of the null space of the observability matrix is right.{% endif %}
valid-place: >-
  {% if inputs > 1 or not controllable %}Any $K$ is right for which $A {{ "-" if negative else "+" }} BK$ has the
  characteristic polynomial asked for.{% endif %}
valid-canonical-form: >-
  {% if options.form == "modal" %}Any invertible $T$ that gives a real Jordan form is right: its columns may be scaled, and
  the blocks may come in any order. The new $B$ and $C$ must belong to that $T$.{% endif %}
valid-kalman-decomposition: >-
  Any invertible $T$ is right that gives blocks of these sizes, with the zero blocks in the same places. The new
  matrices must belong to that $T$.
