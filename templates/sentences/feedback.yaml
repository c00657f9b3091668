# Pole placement.
place-needs-rank: The poles can be placed freely only if the system is controllable.
wanted-polynomial: The wanted characteristic polynomial is
polynomial-at-matrix: At {{ matrix }} the wanted polynomial gives
ackermann: By Ackermann's formula,
companion-gain: >-
  In that form the feedback changes only the row of coefficients, so each gain is the difference between
  {{ "a wanted coefficient and the present one" if negative else "a present coefficient and the wanted one" }},
companion-coordinates: The matrix that takes $x$ to the canonical coordinates takes one controllability matrix to the other,
companion-gain-back: In the original coordinates the gain is
matching: With unknown gains ${{ letter }} = {{ gain }}$ the closed loop is
matching-polynomial: and its characteristic polynomial is
matching-equations: Equating its coefficients with the wanted ones gives
matching-solved: These equations are linear, and their solution is
one-input: >-
  With several inputs the gain is not unique. Drive them all from one signal, in the direction
heymann: >-
  This signal alone does not reach every state. By Heymann's lemma a first feedback makes it do so; one that works is
all-inputs: The gain for all inputs is then
place-check: The closed loop is
place-check-polynomial: and it has the wanted polynomial, {{ equation }}.
cannot-place: >-
  No such feedback exists. The uncontrollable {{ "mode" if modes.count == 1 else "modes" }} {{ modes.value }}
  {{ "is a pole" if modes.count == 1 else "are poles" }} of every closed loop, and the wanted poles leave no room for {{ "it" if modes.count == 1 else "them" }}.
movable-polynomial: >-
  No feedback moves {{ modes.value }}. {% if listed %}The wanted poles allow for that, and the others are the roots
  of{% else %}The given poles are for the reachable part, whose polynomial is to be{% endif %}
nothing-moves: No pole can move and none has to, so any gain will do; the simplest is
split-basis: Complete the basis of the reachable subspace to one of the whole space,
split-model: In this basis the reachable part stands first,
reachable-pair: The poles are placed for the reachable pair
gain-back: The other coordinates need no feedback. In the original ones,
