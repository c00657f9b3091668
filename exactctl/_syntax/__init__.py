"""From text to terms and problems, keeping the position of everything. Nothing here evaluates."""
