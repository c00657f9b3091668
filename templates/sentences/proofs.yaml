# General proofs. The prose of each theorem stands in its script.
heading-problem: Problem
heading-theorem: Theorem
ask-prove: Prove the following.
lead-proof: Proof.
proof-matrices: >-
  Let {{ spaces | series }}{% for words, names in kinds %}{{ ", with" if loop.first else " and" if loop.last else "," }}
  {{ names | series }} {{ words | series }}{% endfor %}.
proof-invertible: "{{ matrix }} is invertible."
proof-cited: "{{ 'Cited, and not proved here:' if count else 'This rests on algebra alone.' }}"
theorems-used: "This rests on {% for title, name in theorems %}{{ '' if loop.first else ' and ' if loop.last else ', ' }}{{ title }} (theorem “{{ name }}”){% endfor %}."

# The proof language. Here a, b, names, and source can be placed, but not tested or filtered.
logic-all: for all {{ names }}, {{ a }}
logic-all-after: "{{ a }} for all {{ names }}"
logic-all-with: "{{ a }} for all {{ names }} such that {{ b }}"
logic-exists: there is {{ names }} such that {{ a }}
logic-there-are: there are {{ names }} such that {{ a }}
logic-and: "{{ a }} and {{ b }}"
logic-or: "{{ a }} or {{ b }}"
logic-not: it is not true that {{ a }}
logic-implies: if {{ a }}, then {{ b }}
logic-iff: "{{ a }} if and only if {{ b }}"
logic-false: we have a contradiction
logic-is: "{{ a }} is {{ b }}"
logic-continuous: continuous
logic-differentiable: continuously differentiable
logic-symmetric: symmetric
logic-invertible: invertible
logic-definite: positive definite
logic-semidefinite: positive semidefinite
logic-let: Let {{ names }}
logic-suppose: Suppose that
logic-then: Then
logic-further: and
logic-put: Put
logic-hence: Hence
logic-by: By {{ names }},
logic-by-definition: the definition
logic-above: the above
logic-theorem: Theorem {{ number }}
logic-theorem-titled: >-
  {{ "the theorem on " if title.split()[-1] not in ("test", "theorem", "formula", "lemma", "principle") }}{{ title }}
logic-show: We show that
logic-show-by-induction: We show by induction that
logic-done: This proves {{ a }}.
logic-induction-done: This completes the induction.
logic-definition: Definition ({{ title }}).
logic-fact: Fact ({{ title }}).
logic-statement: Theorem.
logic-means: We say that {{ a }} when {{ b }}
logic-step-cited: "This step is cited, and not checked: {{ source }}."
logic-step-tried: This step is not proved, but was tried exactly at small sizes.
logic-checked: >-
  The kernel checked {{ count }} {{ "step" if count == 1 else "steps" }}, for all sizes and with the logic that joins
  them{{ "; routine ones are not printed" if is_abridged }}.
logic-theorems-used: "Proved earlier: {{ names }}."
logic-facts-used: "Cited, and not proved here: {{ names }}."
logic-steps-tried: "Only tried exactly, at sizes up to 3: {{ names }}."
logic-steps-cited: "Cited steps, which are not checked: {{ names }}."
logic-unprinted: a step that is not printed
logic-unproved: Besides those, {{ count }} {{ "step of a proof is" if count == 1 else "steps of the proofs are" }} only tried or cited.
