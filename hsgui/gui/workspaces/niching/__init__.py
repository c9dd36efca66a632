"""The Niching workspace: which peaks each run holds."""
