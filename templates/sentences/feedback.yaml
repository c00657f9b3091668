# Pole placement.
place-needs-rank: The poles can be placed freely only if the system is controllable.
wanted-polynomial: The wanted characteristic polynomial is
polynomial-at-matrix: At {{ matrix }} the wanted polynomial gives
ackermann: By Ackermann's formula,
companion-gain: >-
  In that form the {{ "gain changes only the column" if dual else "feedback changes only the row" }} of coefficients, so each gain is the difference between
  {{ "a wanted coefficient and the present one" if wanted_first else "a present coefficient and the wanted one" }},
companion-coordinates: >-
  The matrix that takes {% if dual %}the canonical coordinates to the original ones{% else %}$x$ to the canonical coordinates{% endif %}
  takes one {{ "observability" if dual else "controllability" }} matrix to the other,
companion-gain-back: In the original coordinates the gain is
matching: With unknown gains ${{ letter }} = {{ gain }}$ the {{ "error matrix" if dual else "closed loop" }} is
matching-polynomial: and its characteristic polynomial is
matching-equations: Equating its coefficients with the wanted ones gives
matching-solved: These equations are linear, and their solution is
one-input: >-
  With several {{ "outputs" if dual else "inputs" }} the gain is not unique.
  {{ "Combine them into one signal, with the weights" if dual else "Drive them all from one signal, in the direction" }}
heymann: >-
  This signal alone does not {{ "show" if dual else "reach" }} every state. By Heymann's lemma a first
  {{ "gain" if dual else "feedback" }} makes it do so; one that works is
all-inputs: The gain for all {{ "outputs" if dual else "inputs" }} is then
place-check: The closed loop is
place-check-polynomial: and it has the wanted polynomial, {{ equation }}.
cannot-place: >-
  No such feedback exists. The uncontrollable {{ "mode" if modes.count == 1 else "modes" }} {{ modes.value }}
  {{ "is a pole" if modes.count == 1 else "are poles" }} of every closed loop, and the wanted poles leave no room for {{ "it" if modes.count == 1 else "them" }}.
movable-polynomial: >-
  No {{ "gain" if dual else "feedback" }} moves {{ modes.value }}. {% if listed %}The wanted poles allow for that, and the others are the roots
  of{% else %}The given poles are for the {{ "observable" if dual else "reachable" }} part, whose polynomial is to be{% endif %}
nothing-moves: No pole can move and none has to, so any gain will do; the simplest is
split-basis: Complete the basis of the {{ "unobservable" if dual else "reachable" }} subspace to one of the whole space,
split-model: In this basis the {{ "observable" if dual else "reachable" }} part stands first,
reachable-pair: The poles are placed for the {{ "observable" if dual else "reachable" }} pair
gain-back: The other coordinates need no {{ "gain" if dual else "feedback" }}. In the original ones,
