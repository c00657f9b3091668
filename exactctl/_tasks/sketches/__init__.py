"""The solvers of the tasks that are sketched by rules."""
