"""The scene on show: editing it, undoing, and playing it."""
