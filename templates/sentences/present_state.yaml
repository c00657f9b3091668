# The null-controllable and the unreconstructible subspace.
null-as-reachable: >-
  {% if discrete %}Every reachable state can also be brought to zero.{% else %}In continuous time $e^(At)$ is invertible, so just the
  reachable states can be brought to zero.{% endif %} {{ "In general the" if general else "The" }} null-controllable subspace is
  {% if size == n %}the whole space.{% elif not size %}the origin alone.{% else %}spanned by the columns of{% endif %}
null-idea: >-
  A state $x$ can be brought to zero in $n = {{ n }}$ steps just if the inputs can cancel its free motion, that is, if $A^n x$ is reachable; more steps
  add nothing. These $x$ are the sums of a reachable state and of a state in the null space of $A^n$, which dies out by itself.
null-sum: >-
  With the reachable subspace, this makes {{ "in general " if general }}the null-controllable subspace, which is
  {% if size == n %}the whole space.{% elif not size %}the origin alone.{% else %}spanned by the columns of{% endif %}
null-check: With its basis $V_0$, the free motion ends at
null-inside: >-
  {% if vanishes %}These states reach zero with no input.{% else %}Each column lies in the reachable subspace, so an input can cancel it.{% endif %}
unreconstructible-as-unobservable: >-
  {% if discrete %}The outputs fix the first state, and with it every later one.{% else %}In continuous time $e^(At)$ is invertible, so the outputs
  leave as much of the present state open as of the first.{% endif %} {{ "In general the" if general else "The" }} unreconstructible subspace is
  {% if size == n %}the whole space.{% elif not size %}the origin alone.{% else %}spanned by the columns of{% endif %}
unreconstructible-idea: >-
  The outputs of $n = {{ n }}$ steps fix the first state up to a vector of the unobservable subspace, with the basis $N$. So they fix the present
  state up to $A^n$ times such a vector.
unreconstructible-moved: After these steps the basis has become
rubric-unreconstructible-moved: The unobservable states after $n$ steps
unreconstructible-span: >-
  Its columns span {{ "in general " if general }}the unreconstructible subspace, which
  {% if size == n %}is the whole space.{% elif not size %}is the origin alone.{% else %}has the basis{% endif %}
reconstructible: >-
  {% if it.true %}The system is reconstructible: past inputs and outputs fix the present state.
  {% elif it.false %}The system is not reconstructible: past inputs and outputs do not fix the present state.
  {% else %}The system is reconstructible if and only if {{ it.value }}.{% endif %}
