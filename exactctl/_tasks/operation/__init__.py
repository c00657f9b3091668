"""Controllers and observers at work."""
