"""Running a scene with other seeds, and summing up the results."""
