"""The keys of a scene's file. `declared` lists them; the other modules read and write the tables under some."""
