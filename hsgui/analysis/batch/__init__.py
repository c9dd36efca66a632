"""Making many independent runs, on any number of cores, and their statistics."""
