"""The solvers of the tasks in `_catalog.transforms`."""
