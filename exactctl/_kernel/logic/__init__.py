"""Theorems with quantifiers, and the check of their proofs.

    nodes      typed terms and formulas, and substitution     meaning    from what is written to nodes
    normal     a normal form for terms                        theory     what equations and inequalities imply
    ground     the logic of one step                          book       definitions, facts and their order
    deduction  blocks, witnesses and induction

A step is accepted when its reasons and its denial contradict each other. A search outside the kernel proposes
instances of the quantified reasons, and can do nothing else.

Every term has a value. The inverse of a singular matrix is 0. A sum, integral or derivative that does not
exist takes its value, entry by entry, from some linear extension. A size may be 0. For complex numbers
a < b means that b - a is real and positive.
"""
