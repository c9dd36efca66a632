"""The words beside a plot: captions, their diagrams, and pseudocode."""
