"""Theory, peak finding, studies and statistics."""
