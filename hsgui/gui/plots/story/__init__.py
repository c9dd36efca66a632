"""Drawing a moment of slow motion: its caption, and what moves on the map."""
