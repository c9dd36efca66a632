"""The scene, which decides everything on screen, and its file."""
