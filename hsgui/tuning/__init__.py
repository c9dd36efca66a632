"""Searching for better settings of an algorithm, and checking them on new seeds."""
