# General proofs. The prose of each theorem stands in its script.
heading-problem: Problem
heading-theorem: Theorem
ask-prove: Prove the following.
lead-proof: Proof.
proof-matrices: >-
  {% for names, rows, cols, column, properties in matrices %}{{ "Here" if loop.first }} {{ names | series }}
  {% if column %}{{ "have" if names | length > 1 else "has" }} {{ rows }} entries{% else %}{{ "are" if names | length > 1 else "is" }}
  {{ rows }} by {{ cols }}{% endif %}{% for word in properties %} and
  {{ word if word != "time-varying" else "vary in time" if names | length > 1 else "varies in time" }}{% endfor %}{{ "." if loop.last else ";" }} {% endfor %}
proof-invertible: "{{ matrix }} is invertible."
proof-cites: (This uses {{ "facts" if numbers | length > 1 else "fact" }} {{ numbers | series }} below.)
proof-cited: "{{ 'Cited, and not proved here:' if count else 'This rests on algebra alone.' }}"
