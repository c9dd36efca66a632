"""Turning a user's Python file into an algorithm."""
