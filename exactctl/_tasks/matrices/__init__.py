"""Subspaces, least squares and singular values."""
