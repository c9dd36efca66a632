"""A run, its records and its timeline."""
