"""Writing a scene as pictures, films and CSV files, and a lesson as a web page or a handout."""
