"""Curves and bars, with their keys."""
