"""Harmony Search and its variants, one to a file."""
