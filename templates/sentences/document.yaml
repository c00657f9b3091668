# Sentences that frame a solution. Each is Jinja2 text; typed maths stands between dollars.
given: "{% if system %}The model is that of part ({{ system }}):{% else %}The data are{% endif %}"
the-system: >-
  the {{ "discrete-time" if discrete }} system {{ "of part (" ~ system ~ ")," if system else "with" }}
origin: >-
  {% if not own %}From part ({{ label }}), the model is{% elif task == "realize" %}First find a state-space
  model.{% else %}First linearize the equations.{% endif %}
assumptions: Assume {{ conditions | series }}.
recalled: From part ({{ label }}),
where: where
lead-verdict: Answer.
lead-check: Check.
conditions: "{{ 'This holds' if status == 'solved' else 'This is so' }} provided that {{ condition }}."
special-case: Special case {{ values | series }}.
named-roots: >-
  Here {{ names | series }} are the roots of {{ polynomial }}, which has no simpler factors{{ ":" if numeric else "." }}
named-coefficients: >-
  Here {{ names | series }} {{ "are" if names | length > 1 else "is" }} fixed by comparing coefficients: of the
  solutions of the following equations, just one makes the factor stable.
abridged: >-
  Exact values that are too long to read are given here by their formula or their decimals. They were checked in full,
  and the JSON output holds them.
not-checked: This part is the author's own and was not checked.
failed: "No solution is given, because {{ task }} failed: {{ message }}."
verified: >-
  {% if steps %}{{ "All" if not failed else "In the solved parts, all" }} {{ steps }} steps proved exactly{% if agreed %};
  NumPy agrees within {{ tolerance }}{{ " wherever floats can tell" if inconclusive }}{% endif %}.{% endif %}
  {% if failed %}{{ failed }} {{ "part" if failed == 1 else "parts" }} failed.{% endif %}
  {% if unchecked %}{{ unchecked }} {{ "part is" if unchecked == 1 else "parts are" }} the author's own and not checked.{% endif %}
