"""What the pattern of zeros in a square matrix shows, in whatever order its states are numbered."""

from __future__ import annotations

from .matrix import Matrix, block_diagonal


def is_diagonal(M: Matrix) -> bool:
    return all(i == j or not M[i, j] for i in range(M.rows) for j in range(M.cols))


def reached(A: Matrix) -> list[set[int]]:
    """For each i, the j to which a chain of entries a_ik, ..., a_lj that are not zero leads; i is one."""
    found = [{i} | {j for j in range(A.cols) if A[i, j]} for i in range(A.rows)]
    for k in range(A.rows):
        for ends in found:
            if k in ends:
                ends |= found[k]
    return found


def uncoupled_groups(A: Matrix) -> list[list[int]]:
    """The states of each diagonal block."""
    groups: list[set[int]] = []
    for ends in reached(A):
        joined = ends.union(*(group for group in groups if group & ends))
        groups = [*(group for group in groups if not group & ends), joined]
    return sorted(map(sorted, groups))


def triangular_blocks(A: Matrix) -> tuple[Matrix, Matrix] | None:
    """Two diagonal blocks of more than one state, as near in size as can be, with only zeros below them."""
    n = A.square()
    for k in sorted(range(2, n - 1), key=lambda k: (abs(2 * k - n), -k)):
        if not any(A.take(range(k, n), range(k))):
            return A.take(range(k), range(k)), A.take(range(k, n), range(k, n))
    return None


def from_blocks(groups: list[list[int]], blocks: list[Matrix]) -> Matrix:
    """Each block in the rows and columns of its group, and zeros elsewhere."""
    order = [i for group in groups for i in group]
    places = [order.index(i) for i in range(len(order))]
    return block_diagonal(blocks).take(places, places)


def is_triangular_and_distinct(A: Matrix) -> bool:
    """Whether A is triangular in some order, with different diagonal entries along every chain."""
    ends = reached(A)
    return all(i not in ends[j] and A[i, i] != A[j, j] for i in range(A.rows) for j in ends[i] - {i})


def has_one_eigenvalue(A: Matrix) -> bool:
    """Whether A is a multiple of I plus a nilpotent matrix."""
    centre = A.trace() / A.rows
    N = Matrix.build(A.rows, A.rows, lambda i, j: A[i, j] - centre if i == j else A[i, j])
    return not (N @ N).trace() and not any(N**A.rows)


def has_structure(A: Matrix) -> bool:
    """Whether e^(At) and A^k have a shorter way than the general one, which is short for two states."""
    if len(uncoupled_groups(A)) > 1 or (A.rows == 2 and not any(A @ A)):
        return True
    return A.rows > 2 and (is_triangular_and_distinct(A) or has_one_eigenvalue(A))
