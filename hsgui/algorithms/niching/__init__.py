"""Harmony searches that keep several peaks at once."""
