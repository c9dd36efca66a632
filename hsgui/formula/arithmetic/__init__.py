"""What a formula means: operations on numbers and variables, with no names or vectors left."""
