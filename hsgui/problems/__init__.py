"""The functions to optimise."""
