# Determinants, inverses, ranks and eigenvalues.
row-operations: Row operations give the {{ 'reduced' if reduced }} echelon form,{{ ' here rounded,' if rounded }}
inverse: The inverse of {{ matrix }} is its adjugate, the transposed matrix of cofactors, over its determinant,
gauss-jordan: To invert {{ matrix }}, set the identity beside it,
rank: >-
  {% if varies %}The rank depends on the parameters. It is the size of the largest minor that does not vanish:
  {% elif by_determinant %}So {{ equation }}.{% else %}Counting the independent rows gives {{ equation }}.{% endif %}
powers: The powers of {{ matrix }} that are needed are
characteristic: The characteristic polynomial of {{ matrix }} is
eigenvalues: >-
  {{ "Its roots are the eigenvalues," if it.count > 1 else "Its root is the eigenvalue," }}
  {% if not boxed %}{{ equation }}.{% endif %}
cayley-hamilton: By the Cayley–Hamilton theorem $A$ satisfies its own characteristic polynomial, and indeed
minimal-is-characteristic: No eigenvalue is repeated, so the minimal polynomial is the characteristic one,
minimal-by-adjugate: >-
  The minimal polynomial is $chi({{ s }})$ divided by the greatest common divisor of the entries of
  $adj({{ s }}I - A)$. That divisor depends on the parameters:
minimal-by-ranks: >-
  A repeated eigenvalue $lambda$ enters the minimal polynomial with the least power $k$ at which the rank of
  $(A - lambda I)^k$ has fallen to the number of states minus the multiplicity of $lambda$.
index: For $lambda = {{ root }}$ that rank is {{ target }}, reached at $k = {{ index }}$,
minimal: So the minimal polynomial is
eigenvectors: >-
  {% if first %}Eigenvectors solve $(A - lambda I) v = 0$.{% endif %} For $lambda = {{ root }}${{ ", whose conjugate needs no work of its own" if paired }},
defective: >-
  The eigenvalue has multiplicity {{ multiplicity }} but only {{ count }} independent
  {{ "eigenvector" if count == 1 else "eigenvectors" }}, so generalized eigenvectors are needed.
eigenvector: An eigenvector is {{ equation }}.
chain-vector: The next vector of the chain solves {{ claims[0] }}; one solution is {{ equation }}.
jordan-basis: >-
  The new basis is made of these vectors{{ ", a complex one giving its real and imaginary parts" if paired }}:
jordan-form: In this basis the matrix takes its real Jordan form $J = V^-1 A V$,
