"""Lessons and courses, and their files."""
