# Subspaces, least squares and singular values.
ask-subspaces: >-
  Find the reduced row echelon form, the rank, and bases of the range, the kernel and the left kernel of
subspaces-plan: Combining rows changes neither the solutions of $Mx = 0$ nor which columns depend on which.
subspaces-echelon: >-
  {{ "Here $M$ is in reduced row echelon form already," if already else "So the reduced row echelon form is" }}
subspaces-echelon-transposed: >-
  {{ "It is in reduced row echelon form already," if already else "So its reduced row echelon form is" }}
subspaces-generic: The rank may drop for some values of the parameters, so suppose that {{ claims[0].value }}.
subspaces-rank: >-
  {% if pivots | length > 1 %}The pivots are in columns {{ pivots | map("string") | list | series }}, and the rank is their number,
  {% elif pivots %}The only pivot is in column {{ pivots[0] }}, so{% else %}There is no pivot, so{% endif %}
subspaces-range: >-
  {% if not pivots %}The range holds only the zero vector, so its basis is empty.{% else %}The pivot
  {{ "columns" if pivots | length > 1 else "column" }} of $M$ itself, not of its echelon form, {{ "are" if pivots | length > 1 else "is" }}
  a basis of the range{{ ", which here is the whole space" if whole }}:{% endif %}
subspaces-kernel: >-
  {% if not left %}The kernel holds the solutions of $M {{ vector }} = 0$. {% endif %}
  {% if rows %}{{ "The rows of the echelon form read" if rows | length > 1 else "The echelon form reads" }} {{ rows | series }}, with {{ free | series }} free.{% else %}Every unknown is free.{% endif %}
  {% if free | length > 1 %}Set one free unknown at a time to $1$ and the others to $0${{ ", and clear the fractions" if cleared }}.
  The solutions are the columns of{% else %}Setting it to $1${{ " and clearing the fractions" if cleared }} gives{% endif %} a basis of the {{ "left" if left }} kernel,
subspaces-no-kernel: >-
  Every {{ "row" if left else "column" }} has a pivot, so the {{ "left" if left }} kernel holds only the zero vector, and its basis is empty.
subspaces-left: >-
  The left kernel holds the $y$ with $y'M = 0$, that is $M'y = 0$, so reduce $M'$.
subspaces-symmetric: >-
  The left kernel holds the $y$ with $y'M = 0$, that is $M'y = 0$. Here $M' = M$, so the same echelon form serves.
subspaces-check: >-
  {% if claims and not worked %}Multiplying out gives {{ claims | series }}. {% endif %}The dimensions agree with the rank–nullity theorem:
  the rank, {{ rank }}, and the dimension of the kernel, {{ cols - rank }}, add up to the number of columns, {{ cols }}. Likewise the rank and the
  dimension of the left kernel, {{ rows - rank }}, add up to the number of rows, {{ rows }}.
valid-subspaces: Any other bases of the same subspaces are right.
rubric-subspaces-echelon-transposed: echelon form of the transpose
check-slip-range-of-echelon: These are columns of the echelon form. Row operations change the range, so take the pivot columns of $M$.
exam-slip-range-of-echelon: the pivot columns of the echelon form in place of those of $M$

ask-least-squares: >-
  Find the $x$ that minimizes $norm(Mx - b)$, the shortest if there are several. Give that least residual and the pseudoinverse of $M$, for
least-squares-normal: >-
  There are more equations than unknowns. The residual is least when it is orthogonal to the columns of $M$, which gives the normal
  equations $M'Mx = M'b$. Here
least-squares-columns: "The normal equations have one solution if the columns are independent, which the determinant decides:"
least-squares-number: The number {{ number }} is not zero, so it has the inverse
least-squares-unique: So the least-squares solution is
least-squares-left: The pseudoinverse is the matrix that takes any $b$ to this solution,
least-squares-square: "The matrix is square, and $Mx = b$ has exactly one solution if its determinant is not zero:"
least-squares-inverse: The pseudoinverse of an invertible matrix is its inverse,
least-squares-wide: >-
  There are fewer equations than unknowns. The shortest solution has no part in the kernel of $M$, so it is $x = M'y$, where $M M' y = b$. Here
least-squares-rows: "There is exactly one such $y$ if the rows are independent, which the determinant decides:"
least-squares-right: So the pseudoinverse, which takes $b$ to the shortest solution, is
least-squares-rank: The method depends on the rank of $M$.
least-squares-deficient: >-
  {% if rank %}{% if reduced %}With {{ "one pivot" if rank == 1 else rank ~ " pivots" }}, the{% else %}The{% endif %} rank of $M$ is only {{ rank }}. So neither $M'M$ nor $M M'$ has an inverse, and many $x$ share the least residual. The
  pseudoinverse picks the shortest.{% else %}The matrix is
  zero, so every $x$ has the same residual, and the shortest is $0$:{% endif %}
least-squares-complex: >-
  The shortest of the best solutions is the pseudoinverse times $b$. Since $M$ is complex, its conjugate transpose takes the place of its transpose.
least-squares-solution: The solution is
least-squares-error: The solution leaves the residual
least-squares-squares: The sum of its squares is
least-squares-residual: >-
  {{ "So the equations hold exactly, and" if exact else "So the least norm of the residual is" }}
least-squares-check: The residual is orthogonal to the columns of $M$, since
least-squares-check-inverse: Multiplying out gives {{ claims[0] }}, as a pseudoinverse must.
rubric-least-squares-normal: normal equations
rubric-least-squares-wide: equations of the shortest solution
rubric-least-squares-error: residual vector
rubric-echelon-form: echelon form
check-slip-normal-not-inverted: $M'b$ was multiplied by $M'M$, but the normal equations need its inverse.
exam-slip-normal-not-inverted: $M'M$ in place of its inverse
check-slip-residual-squared: This is the sum of the squares. The norm is its square root.
exam-slip-residual-squared: the sum of the squares, without the root

ask-svd: >-
  Find the singular value decomposition and the condition number of
  {% if "M" not in given %}the frequency response at $omega$ of {{ the_system }}{% endif %}
at-frequency: >-
  {% if constant %}The gain is the same at every frequency,{% if is_given %} so {{ it }} is the given matrix.{% endif %}{% elif steady %}The steady-state gain is the value at ${{ s }} = {{ point }}$,{% else %}The
  frequency response is the value at ${{ s }} = {{ point }}$,{% if number %} which here is {{ number }}, so{% endif %}{% endif %}
at-frequency-finite: There is no pole at this frequency if {{ claims[0].value }}.
svd-denominators: At ${{ s }} = {{ point.value }}$ the monic denominators of $G$ take the values {{ values.value }}, and one is zero.
svd-pole: There is no decomposition, since $G$ has a pole at ${{ s }} = {{ point.value }}$ and so has no value at this frequency.
svd-gram: >-
  The singular values are the square roots of the eigenvalues of {{ product }}
  {{- " (the other order of the factors would give a larger matrix)" if not square }}, and its unit eigenvectors are the columns of ${{ letter }}$. Here
svd-roots: Their square roots, in falling order, are
axes-single: This one number is its own eigenvalue, and its square root is
axes-diagonal: This is diagonal, so its eigenvalues are its diagonal entries,
axes-coordinate: The eigenvectors of a diagonal matrix are the coordinate axes. In the order of the $sigma_i$ they are
axes-invariants: >-
  The sum of the eigenvalues is the trace, and their product the determinant. So $sigma_1^2 + sigma_2^2$ and $sigma_1 sigma_2$ are
axes-cubic: >-
  The characteristic polynomial of {{ matrix }} is ${{ s }}^3 - {{ trace }} {{ s }}^2 + {{ minors }} {{ s }} - {{ size }}$, where {{ minors }} is the sum of the
  principal minors of order 2{{ ", and the determinant is the product of those of the Gramians" if of_product }}. Here
axes-cubic-found: So
axes-sum: Completing the squares gives $sigma_1 + sigma_2$ and $sigma_1 - sigma_2$ as
axes-halves: So
axes-order: This is their order if {{ claims[0].value }}.
axes-values: '{{ "It is the only value," if single else "In a column," }}'
svd-condition: The condition number is the largest singular value over the least,
svd-singular: The least singular value is zero, so the condition number is infinite,
axes-shifted: >-
  {% if index == 1 %}An eigenvector for {{ square }} lies in the null space of{% else %}For {{ square }},{% endif %}
axes-null: >-
  {% if single %}As an eigenvector take{% elif in_short is defined and first > 1 %}
  {{ "In the same way the other eigenvectors are" if first == 2 }}{% elif count == 1 %}{% if equations %}whose rows come to {{ equations | series }}. One solution
  is{% elif is_pair and first > 1 %}and in the same way{% elif is_pair %}whose rows are proportional. Swapping the entries of the first row and changing one sign gives a solution. A multiple of it is{% elif leads_with_one %}and with $1$ as
  the first entry of the vector, its rows give the others,{% else %}and solving its rows for the other entries in terms of one gives{% endif %}{% else %}{% if equations %}whose rows come to {{ equations | series }}, so that its{% else %}whose{% endif %} null space has {{ count }}
  dimensions. Choose a basis that is orthogonal{% if weight %} in the inner product $x' {{ weight }} y${% endif %}, by Gram–Schmidt if need be:{% endif %}
svd-lengths: >-
  {{ "The lengths of these vectors are" if several else "Its length is" }}
svd-unit: >-
  {{ "so no scaling is needed:" if already else "so the unit vectors are" if several else "so the unit vector is" }}
svd-images: >-
  {% if wide %}Since ${{ matrix }} u_i = sigma_i v_i$, each singular value other than zero gives a column of $V$,{% else %}Since
  $M v_i = sigma_i u_i$, each singular value other than zero gives a column of $U$,{% endif %}
svd-complete: >-
  The {{ "remaining columns of $" ~ letter ~ "$ are" if count > 1 else "last column of $" ~ letter ~ "$ is" }} orthogonal to the others, and so
  {{ "lie" if count > 1 else "lies" }} in the null space of {{ matrix }}. {% if equations %}Here ${{ matrix }} x = 0$ comes to {{ equations | series }}, so that space{% else %}That space{% endif %}
  is spanned by{{ " the orthogonal vectors" if count > 1 }}
svd-assembled: So the factors are
products-check: Multiplying out gives
svd-check: >-
  {{ "So" if worked else "Multiplying out gives" }} {{ claims[0] }}, and the columns of $U$ and of $V$ are orthonormal, which gives $M = {{ whole }}$.
valid-svd: >-
  Any $U$ and $V$ with orthonormal columns and $MV = U Sigma$ are right. A column of $U$ and its column of $V$ may share a factor of modulus $1$.
rubric-at-frequency: value of $G$ at the frequency
rubric-svd-pole: Finds the pole at this frequency
rubric-svd-gram: product of $M$ and its adjoint
rubric-axes-cubic-found: characteristic polynomial
rubric-axes-coordinate: eigenvectors
rubric-axes-null: eigenvectors
rubric-svd-images: singular vectors on the other side
rubric-svd-complete: completed basis
check-slip-frequency-real: This is the value at $s = omega$, but the frequency response is the value at $s = j omega$.
exam-slip-frequency-real: $s = omega$ in place of $s = j omega$
check-slip-singular-squared: This is an eigenvalue of the product. A singular value is its square root.
exam-slip-singular-squared: the eigenvalues, without their square roots
check-slip-svd-unscaled: The product was not divided by the singular value, so it is no unit vector.
exam-slip-svd-unscaled: a singular vector not divided by its singular value
check-slip-condition-squared: This is the ratio of the eigenvalues. The condition number is its square root.
exam-slip-condition-squared: the ratio of the eigenvalues
check-slip-condition-inverted: The condition number is the largest singular value over the least, not the other way round.
exam-slip-condition-inverted: the least singular value over the largest
