"""The saved description of what is on screen."""
