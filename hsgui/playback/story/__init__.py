"""Slow motion: one generation told as a story of captioned stages. Nothing here draws, or changes a run."""
