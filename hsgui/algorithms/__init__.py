"""The algorithms, one to a file, and the operators that they share."""
