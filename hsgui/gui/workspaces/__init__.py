"""Each workspace: its controls, and the stage on which its frames are drawn."""
