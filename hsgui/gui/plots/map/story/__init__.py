"""Drawing slow motion on a map."""
