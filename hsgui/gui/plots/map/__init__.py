"""The landscape seen from above, and the marks that a run leaves on it."""
