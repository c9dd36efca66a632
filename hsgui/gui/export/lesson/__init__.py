"""Writing a lesson for students: as a PDF handout, or as a web page, which most of these files serve."""
