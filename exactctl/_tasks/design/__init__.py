"""The tasks about transient specifications and classical compensators."""
