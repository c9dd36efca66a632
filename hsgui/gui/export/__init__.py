"""Pictures, films and data from a scene."""
