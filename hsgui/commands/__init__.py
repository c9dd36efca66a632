"""What the command line and the Python functions do without a window."""
