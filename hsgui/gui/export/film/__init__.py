"""Writing a part of the timeline as a GIF or MP4 file."""
