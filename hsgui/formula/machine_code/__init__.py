"""Turn a formula's arithmetic into a function that numba compiles."""
