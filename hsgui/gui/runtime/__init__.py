"""The Qt application, and work off its thread."""
