"""Tuning the algorithm of a scene, checking the result on other seeds, and reporting it."""
