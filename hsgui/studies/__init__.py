"""The study of a compare scene: its runs, its file and its tables."""
