"""Many independent runs, and what can be said of them."""
