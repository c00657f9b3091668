# Sentences that frame a solution. Each is Jinja2 text; typed maths stands between dollars.
given: "{% if system %}The model is that of part ({{ system }}):{% elif 'signals' in given %}The diagram is{% else %}The data are{% endif %}"
the-system: >-
  the {{ "discrete-time" if discrete }} system {{ "of part (" ~ system ~ ")," if system else "with" }}
origin: >-
  {% if not own %}From part ({{ label }}), the model is{% elif task == "realize" %}First find a state-space
  model.{% else %}First linearize the equations.{% endif %}
assumptions: Assume {{ conditions | series }}.
recalled: From part ({{ label }}),
where: where
after-where: Also,
# A display takes a comma if the sentence goes on with one of these.
words-after-a-comma: >-
  and as because but hence it let or since so the then these this try where whereas which while whose with
bounds-about: (about {{ condition }})
bounds-about-displayed: That is, about {{ condition }}.
lead-verdict: Answer.
choice-letter: ({{ letter }})
choice-true-false: "{{ answer | replace('_', ' ') | capitalize ~ ': ' if answer }}True / False"
choice-truth: "{{ 'True' if holds else 'False' }}."
lead-check: Check.
conditions: "{{ 'This holds' if status == 'solved' else 'This is so' }} provided that {{ condition }}."
special-case: Special case {{ values | series }}.
special-cases-cut: >-
  {{ "Further special" if some else "Special" }} cases are not worked,
  {{ "because the time limit came first" if limit == "time" else "because they would be too long" }}.
  To work one, give its values.
named-roots: >-
  Here {{ names | series }} are the roots of {{ polynomial }}, which has no simpler factors{{ ":" if numeric else "." }}
named-isolated: >-
  Here {{ name }} is the one root of {{ f }} between {{ low }} and {{ high }}:
named-coefficients: >-
  Here {{ names | series }} {{ "are" if names | length > 1 else "is" }} fixed by comparing coefficients: of the
  solutions of the following equations, just one makes the factor stable.
named-functions: >-
  Here {{ names | series }} are {% if riccati %}the entries of the solution of the Riccati differential
  equation{% else %}the coefficients of the powers of the matrix in its exponential{% endif %}, which are functions of time.
abridged: >-
  Exact values that are too long to read are given here by their formula or their decimals.
rounded-answers: >-
  Long decimals are rounded to {{ digits }} significant {{ "digit" if digits == 1 else "digits" }}
  {{- ", or to more where fewer would misplace a root" if more is defined and more }}; the working keeps them exact.
without-rounding: Without rounding, this is exactly
too-many-entries: >-
  {% if not is_stated %}{{ it }} follows. {% endif %}Its {{ count }} entries are too long to print here; the working keeps them.
taken-rounded: >-
  The answers of part ({{ label }}) are taken rounded to {{ digits }} significant {{ "digit" if digits == 1 else "digits" }}.
not-checked: This part is the author's own and was not checked.
failed: "No solution is given, because {{ task }} failed: {{ message }}."
verified: >-
  {% if steps or short_steps %}{{ "In the solved parts, " if failed }}
  {%- if short_steps %}{{ steps }} of {{ steps + short_steps }}{% else %}{{ "all" if failed else "All" }} {{ steps }}{% endif %}
  steps proved exactly
  {%- if proved and proved < answers %}, and {{ proved }} of {{ answers }} answers
  {%- elif proved %}, and {{ {1: "the answer", 2: "both answers"}.get(answers, "all " ~ answers ~ " answers") }}{% endif %}
  {%- if confirmed and confirmed < answers %}; NumPy confirms {{ confirmed }} of the {{ answers }} answers from the givens
  {%- elif confirmed %}; NumPy confirms {{ "the answer" if answers == 1 else "each answer" }} from the givens
  {%- elif answers %}; NumPy could not judge the {{ "answer" if answers == 1 else "answers" }}{% endif %}.{% endif %}
  {% if failed %}{{ failed }} {{ "part" if failed == 1 else "parts" }} failed.{% endif %}
  {% if unchecked %}{{ unchecked }} {{ "part is" if unchecked == 1 else "parts are" }} the author's own and not checked:
  {{ own | join(", ") }}.{% endif %}
shortfall: >-
  {% if kind == "enclosed" %}Confirmed to {{ digits }} digits, not proved:
  {% elif kind == "sampled" %}Proved only at sample values:
  {% elif kind == "uncertified" %}Computed exactly, with no second exact check:
  {% else %}Not judged by NumPy:{% endif %}
  {% for group in groups %}{{ group.names | join(", ") | replace("_", " ") | replace("hankel", "Hankel") or "the answers" }}
  {%- if group.in_case %} in a special case{% endif %}
  {%- if group.places %} {{ "in" if group.names and not group.in_case else "of" }} {{ group.places | join(", ") }}{% endif %}
  {{- "; " if not loop.last }}{% endfor %}
  {%- if steps %}{{ ", and " if groups }}{{ steps }} {{ "step" if steps == 1 else "steps" }}{% endif %}.
