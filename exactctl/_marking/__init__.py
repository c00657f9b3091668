"""Hand derivations: reading them, a verdict for each statement, known slips, and marks."""
