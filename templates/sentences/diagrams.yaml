# Block diagrams.
ask-blocks: >-
  Find the transfer {{ "functions" if held | length > 1 or wanted | length > 1 else "function" }} from {{ held | series }} to
  {{ wanted | series }}{{ ", by Mason's rule," if options.method == "mason" }} for {{ "this block diagram:" if with_data else "the same block diagram." }}
figure-block-diagram: Block diagram with the {{ "inputs" if sources | length > 1 else "input" }} {{ sources | series }}.
blocks-named: '{{ "Take" if constant | default(false) else "The named blocks are" if count > 1 else "The named block is" }}'
blocks-equations: Each summing junction and block of the diagram gives a relation between the signals,
blocks-eliminate: >-
  The signals are eliminated one by one{{ "." if not has_loop }}{% if has_loop %}, from the innermost loop outwards.{% endif %}
blocks-no-order: Elimination meets a signal that cancels from its own equation, so Mason's rule is used.
blocks-unused: No other signal depends on {{ signal }}, so its equation is not needed.
blocks-substitute: Substitute for {{ signal }} in the {{ "equations" if users | length > 1 else "equation" }} of {{ users | series }},
blocks-gather: >-
  {% if as_given | default(false) %}The signal {{ signal }} stands on both sides of its own equation{% else %}Now {{ signal }} stands on both sides{% endif %},
  which is a loop. Gather it on the left,
blocks-close: and divide,
blocks-result: >-
  {% if others and first %}By superposition, each transfer function is the coefficient of its input. From {{ source }} to {{ target }} it is
  {%- elif not first %}From {{ source }} to {{ target }} it is
  {%- else %}So the transfer function from {{ source }} to {{ target }} is{% endif %}
blocks-values: With the values of the blocks put in,
blocks-numbers: With the given values put in,
blocks-matrix: >-
  With {{ "rows" if targets | length > 1 else "one row" }} for {{ targets | series }} and
  {{ "columns" if sources | length > 1 else "one column" }} for {{ sources | series }}, the transfer matrix is
blocks-check: >-
  {% if count > 1 %}Solving the equations all at once, as one linear system, gives the same result.
  {%- else %}This result satisfies the equation.{% endif %}

mason-rule: >-
  By Mason's rule, a transfer function is the sum of ${{ P }} {{ Delta }}$ over the forward paths, divided by the determinant
  {{ determinant }}. Here {{ P }} is the gain of a path, and its cofactor {{ Delta }} is {{ determinant }} without the loops that
  the path touches. The diagram has {{ {0: "no loop", 1: "one loop", 2: "two loops", 3: "three loops", 4: "four loops", 5: "five loops",
  6: "six loops"}.get(count, count ~ " loops") }}.
mason-loop: The loop through {{ signals[:-1] | series }} has the gain
mason-determinant: >-
  {% if groups %}Loops touch if they share a signal. Those that do not touch give the
  {{ "products" if groups[0] | length > 1 else "product" }}
  {% for products in groups %}{{ "; " if not loop.first }}{{ products | series }}
  {%- if groups | length > 1 %} ({{ loop.index + 1 }} at a time){% endif %}{% endfor %}. So
  {% elif count > 1 %}Every two loops share a signal, so there are no non-touching loops, and
  {% else %}So{% endif %} the determinant is
mason-paths: >-
  From {{ source }} to {{ target }} there {{ {0: "is no forward path", 1: "is one forward path", 2: "are two forward paths",
  3: "are three forward paths", 4: "are four forward paths", 5: "are five forward paths", 6: "are six forward paths"}.get(count, "are " ~ count ~ " forward paths") }}.
mason-path: >-
  {% if signals | length > 2 %}The path through {{ signals[1:-1] | series }}{% else %}The direct path{% endif %} has the gain
mason-cofactor: >-
  {% if free %}It leaves {{ free | series }} untouched, so its cofactor is
  {%- else %}{{ {0: "With no loop,", 1: "It touches the loop, so"}.get(count, "It touches every loop, so") }} {{ equation }}.{% endif %}
mason-numerator: The sum over the paths is
mason-result: So{{ ", with no other input," if others }} the transfer function from {{ source }} to {{ target }} is

rubric-blocks-close: Loop closed
rubric-blocks-result: Transfer function
rubric-blocks-in-names: Transfer function in the names of the blocks
rubric-mason-loop: Gain of a loop
rubric-mason-path: Gain of a forward path
rubric-mason-determinant: Determinant
rubric-mason-cofactor: Cofactor
check-slip-loop-sign: The gain of a loop, with its own signs, is subtracted from 1. So negative feedback gives 1 + GH.
exam-slip-loop-sign: the sign of the loops reversed
check-slip-branch-sign: The signs at the summing junctions belong to the gain.
exam-slip-branch-sign: the sign at a summing junction left out
check-slip-non-touching: The products of the loops that do not touch belong to the determinant too.
exam-slip-non-touching: the non-touching loops left out
check-slip-cofactor: A loop that the path does not touch stays in its cofactor.
exam-slip-cofactor: a cofactor taken as 1
