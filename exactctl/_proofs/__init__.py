"""Matrices of any size: reading statements, searching for proofs and counterexamples, and the library."""
