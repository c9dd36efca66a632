"""Stage 4: turn syntax trees into arithmetic, by resolving names, subscripts, vectors, sums and loops."""
