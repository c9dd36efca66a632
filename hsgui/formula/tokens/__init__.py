"""Stage 2: cut the plain text into numbers, names and symbols."""
