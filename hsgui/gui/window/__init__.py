"""The main window, and what only it has."""
