"""Small widgets that know nothing of scenes."""
