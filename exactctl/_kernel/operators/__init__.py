"""The operators, one module a subject. Importing a module enters its operators in `registry.OPERATORS`."""
