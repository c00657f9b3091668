"""Balancing, directions and pairings."""
