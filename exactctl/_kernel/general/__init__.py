"""Matrices without entries: what their terms mean, and the check of a proof about them.

An identity is proved by a certificate: the difference of its sides as a sum of hypotheses, each between two
products. The kernel only multiplies that out. Whatever finds certificates is no part of it.
"""
