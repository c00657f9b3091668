"""From a problem file to checked records: its data is worked out, its tasks are run, the kernel checks."""
