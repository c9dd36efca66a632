"""Lessons in the window: leading a class through one, presenting it on a projector, and editing it."""
