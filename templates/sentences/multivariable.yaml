# Balanced realizations, directions of zeros and poles, and relative gains.
ask-balance: >-
  Find the Hankel singular values and a balanced realization, with ${{ options.coordinates.replace("z", " xbar ") if discrete else options.coordinates }}$,
  {{ "truncate it to $r$ states, and bound the error," if "order" in given }} for {{ the_system }}
balance-stable: >-
  {% if it.true %}So the system is asymptotically stable, and both Gramians exist.{% elif it.false %}So the system is not asymptotically
  stable.{% else %}So the system is asymptotically stable, and both Gramians exist, if {{ it.value }}.{% endif %}
balance-unstable: There is no balanced realization, since only an asymptotically stable system has Gramians to balance.
balance-gramian: >-
  {% if dual %}The observability Gramian solves ${{ "A' Q A - Q" if discrete else "A' Q + Q A" }} + C'C = 0$,
  {%- else %}The controllability Gramian solves ${{ "A P A' - P" if discrete else "A P + P A'" }} + B B' = 0$,{% endif %} where
balance-regular: >-
  {{ ("It" if single else "This") ~ " is not zero, so" if claims[0].true else "So" }} the system is {{ "observable" if dual else "controllable" }}{% if not claims[0].true %} if
  {{ claims[0].value }}{% endif %}.
balance-symmetric: >-
  Since $A' = A$ and $C' = B$, the observability Gramian solves the same equation. So the system is observable too, with
balance-determinant: Its determinant is
balance-not-minimal: >-
  There is no balanced realization with this many states. The Gramian is singular, so the model is not
  {{ "observable" if dual else "controllable" }}, and a Hankel singular value is zero. Find a minimal realization first, and balance that.
balance-product: >-
  {% if states == 1 %}In the balanced coordinate both Gramians equal $Sigma = sigma_1$, the Hankel singular value. Scaling the state leaves their
  product unchanged. Here{% else %}In balanced coordinates both Gramians equal $Sigma$, the diagonal matrix of the Hankel singular values. A change of coordinates takes $P Q$ to
  a similar matrix, which is then $Sigma^2$. So the eigenvalues of $P Q$ are the $sigma_i^2$, and its eigenvectors are the new axes. Here{% endif %}
balance-already: >-
  The two Gramians are equal and diagonal, with their entries in falling order. So the realization is balanced already, and those entries are the
  Hankel singular values,
balance-unchanged: No change of coordinates is needed,
balance-reduced: This model has the transfer function
balance-roots: The Hankel singular values are their square roots, in falling order,
balance-energies: >-
  The new observability Gramian has the entries $t_i' Q t_i$ on its diagonal, for the new axes $t_i$. The eigenvectors give
balance-scaled: >-
  and each is scaled {% if in_short is defined %}to $t_i = sqrt(sigma_i/(v_i' Q v_i)) v_i$, so that $t_i' Q t_i = sigma_i$.
  {% else %}so that $t_i' Q t_i = sigma_i$,{% endif %}
balance-basis: >-
  {% if states == 1 %}Scaling the state by {{ axis }} multiplies $Q$ by the square of {{ axis }}. That must give $sigma_1$, so{% else %}These are the columns of{% endif %}
balance-inverse: "Since this turns $Q$ into $Sigma$, the inverse needs no elimination:"
balance-model: The balanced realization is
balance-truncated: >-
  The last {{ "state is" if dropped == 1 else "states are" }} the hardest both to reach and to see. Keeping the first {{ "state" if kept == 1 else kept ~ " states" }} leaves
balance-whole: No state is dropped, so the transfer function is unchanged, and the error bound is $0$.
balance-bound: >-
  {% if tied %}The cut falls between two equal values, so the reduced model depends on the axes chosen and need not be stable. If it is,
  the{% else %}The reduced model is stable, since the last value kept exceeds the first one dropped. The{% endif %} peak gain of the error
  $G - G_r$ is at most twice the sum of the values dropped,
balance-check: >-
  {% if worked %}Both are $Sigma${% else %}Multiplying out gives {{ claims | series }}{% endif %}, so the Gramians are equal and diagonal.
valid-balance: >-
  Any $T$ is right that turns both Gramians into $Sigma$, so each new state may have the other sign. The new matrices must belong to that $T$.
row-controllability-gramian: controllability Gramian
row-observability-gramian: observability Gramian
rubric-balance-product: product of the Gramians
rubric-balance-model: balanced realization
rubric-balance-already: Hankel singular values
rubric-balance-unchanged: new axes
rubric-balance-basis: new axes
rubric-balance-unstable: Concludes that an unstable system has no Gramians
rubric-balance-not-minimal: Concludes that the model is not minimal
check-slip-bound-halved: The bound is twice the sum of the values dropped.
exam-slip-bound-halved: the sum of the values dropped, not doubled

ask-directions: Find the zeros and the poles, with their input and output directions, of {{ the_system }}
directions-monic: With monic denominators the transfer matrix is
directions-zero-polynomial: >-
  The zeros are where $G$ loses rank. Written over $p({{ s }})$, its determinant has the numerator {{ numerator }}, so the monic zero polynomial is
directions-roots: >-
  {% if zeros.count %}The {{ "zeros are" if zeros.count > 1 else "zero is" }} {{ "about " if zeros.rounded }}{{ zeros.value }}{% else %}There is no zero{% endif %}, and
  {% if poles.count %}the {{ "poles are" if poles.count > 1 else "pole is" }} {{ "about " if poles.rounded }}{{ poles.value }}{% else %}there is no pole{% endif %}.
  {% for kind, roots, count in repeated %}{{ "The" if loop.first else "and the" if loop.last else "the" }} {{ kind }}{{ "s" if roots | length > 1 }}
  {{ roots | series }} {{ "are" if roots | length > 1 else "is" }}
  {{ "double" if count == 2 else "triple" if count == 3 else "of multiplicity " ~ count }}{{ "." if loop.last else "," }} {% endfor %}
directions-zero: >-
  {% if first %}At a zero, $G$ blocks the input direction $u$, and cannot reach the output direction $y$: $Gu = 0$ and ${{ "y^H" if complex else "y'" }} G = 0$.{% endif %}
  At the zero {{ root }}, $G$ has the value
directions-input: >-
  {% if equations %}Here ${{ matrix }} u = 0$ comes to {{ equations | series }}{% else %}This blocks every input{% endif %}, so
  {{ "one of the input directions is" if free > 1 else "the input direction is" }}
directions-output: >-
  {% if equations %}Likewise ${{ matrix }} y = 0$ comes to {{ equations | series }}{% else %}It reaches no output{% endif %}, so
  {{ "one of the output directions is" if free > 1 else "the output direction is" }}
directions-conjugate: >-
  The coefficients are real, so the conjugate {{ "zero" if zero else "pole" }} {{ root }} has the conjugate directions,
directions-coincident: >-
  The zero {{ root }} is also a pole, so $G$ has no value there. But a zero of $G$ is a pole of its inverse, with input and output exchanged.
directions-coincident-too: The zero {{ root }} is a pole too, so use the inverse again.
directions-inverse-residue: At {{ root }}, the product {{ scaled }} has the value
directions-inverse-column: >-
  The input direction lies along {{ "a column" if rank > 1 else "the columns" }} of {{ matrix }}, and the output direction along
  {{ "one" if rank > 1 else "those" }} of {{ adjoint }}:
directions-pole: >-
  {% if first %}Near a pole, $G$ is dominated by its leading partial fraction. The matrix of that fraction gives the directions: if it has
  rank one, it is a multiple of $y {{ "u^H" if complex else "u'" }}$.{% endif %}
  For the pole {{ root }}{% if order > 1 %}, of order {{ order }}{% endif %}, that matrix is the value there of {{ scaled }},
directions-column: >-
  {% if is_full %}It has full rank, so this pole acts in every direction, at the output and at the input. For instance, take
  {% elif rank > 1 %}Its rank is {{ rank }}, so any combination of its columns is an output direction, and any of those of {{ adjoint }} an input
  direction. Take{% else %}Its columns give the output direction, and those of {{ adjoint }} the input direction,{% endif %}
directions-gathered: >-
  With a column for each of the {{ "zeros" if zero else "poles" }} {{ order | series }}, in this order, the input and output directions are
directions-check: The poles and zeros account for the whole determinant, since {{ claims[0] }}.
valid-directions: A direction may be multiplied by any number but zero, such as to give it unit length.
rubric-directions-zero-polynomial: zero polynomial
rubric-directions-roots: zeros and poles
rubric-directions-zero: value of $G$ at each zero
rubric-directions-input: null vectors
rubric-directions-output: null vectors
rubric-directions-pole: residues
rubric-directions-inverse-residue: residue of the inverse
check-slip-directions-exchanged: The input and the output directions are exchanged.
exam-slip-directions-exchanged: input and output directions exchanged

ask-rga: >-
  Find the relative gain array {{ "in steady state" if "w" in implied else "at the frequency $omega$" }}, and the pairing of inputs with outputs that
  it suggests, for {{ the_system }}
rga-limit: >-
  $G$ has a pole at ${{ s }} = {{ point.value }}$. Scaling a row or a column does not change the relative gains, so they may still have a
  limit there. Find them as functions of ${{ s }}$ first.
rga-limit-value: At ${{ s }} = {{ point }}$ this is
rga-unbounded: There is no relative gain array at this frequency, since an entry grows without bound as ${{ s }}$ tends to {{ point.value }}.
rga-determinant: The array is made from the inverse, which needs the determinant
rga-regular: Suppose that {{ claims[0].value }}, so that the inverse exists.
rga-singular: There is no relative gain array, since this matrix is singular, and so the outputs cannot be set independently.
rga-array: >-
  The relative gain $lambda_ij$ is the gain from input $j$ to output $i$ with the other loops open, over that with them closed. It is
  the entry in row $i$ and column $j$ of {{ matrix }} times that in row $j$ and column $i$ of {{ inverse }}:
rga-rule: >-
  A loop with a relative gain of $1$ is not affected by the others. One with a {{ "negative real part" if complex else "negative relative gain" }} has its
  {{ "phase shifted by more than a right angle" if complex else "gain reversed in sign" }} when they close. {% if count == 1 %}Only one pairing has {{ "positive real parts" if complex else "positive relative gains" }}
  throughout.{% else %}So of the {{ count }} pairings with {{ "positive real parts" if complex else "positive relative gains" }} throughout, take that with the least
  sum of distances from $1$.{% if listed %} Call that sum $J$, and list the inputs in the order of their outputs:{% endif %}{% endif %}
rga-pairing: >-
  {{ "Several pairings share the least sum. One of them is to" if tied else "So" }} control
  {% for j in inputs_paired %}{{ ("and " if loop.last and not loop.first) }}$y_{{ loop.index }}$ by $u_{{ j }}${{ "," if not loop.last and loop.length > 2 }}{{ " " if not loop.last }}{% endfor %}.
  As a row that lists the input for each output in turn,
rga-large: Relative gains so far above $1$ warn that the loops interact strongly even so, and that the control is sensitive to errors in the model.
rga-undelayed: Each dead time is a factor that equals $1$ at $s = 0$, so it plays no part in steady state.
rga-no-pairing: No pairing is recommended, since each has a relative gain whose real part is not positive.
rga-cases: >-
  Pair on the relative gains that are positive and nearest to $1$. The diagonal has $lambda_11$ and the other pairing $1 - lambda_11$, so the diagonal is
  the better where {{ "the real part of" if complex }} $lambda_11$ is at least $1/2$. The inputs for $y_1$ and $y_2$ are
rga-unpaired: >-
  {% if large %}No pairing is chosen for more than {{ most }} outputs.{% else %}The best pairing depends on the parameters, and is chosen only
  once they have values.{% endif %}
rga-check: >-
  Every row and every column of the array sums to $1$.{% if first_row %} In the first row, ${{ first_row }} = 1$.{% endif %}
valid-rga: Where several pairings share the least sum of distances, any of them is right.
rubric-rga-determinant: determinant and inverse
rubric-rga-array: relative gains as functions
rubric-rga-singular: Concludes that a singular matrix has no relative gains
rubric-rga-unbounded: Concludes that the relative gains have no limit
check-slip-rga-not-transposed: The inverse must be transposed before the entries are multiplied.
exam-slip-rga-not-transposed: the inverse not transposed
check-slip-rga-matrix-product: This is a product of matrices, but the relative gains are products of single entries.
exam-slip-rga-matrix-product: a product of matrices in place of that of their entries
