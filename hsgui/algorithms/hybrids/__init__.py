"""Algorithms that combine Harmony Search with another method."""
