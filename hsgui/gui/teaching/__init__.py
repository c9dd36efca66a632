"""Lessons, presenter mode and help."""
