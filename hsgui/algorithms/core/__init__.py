"""What algorithms are made of: their declaration, their state and their operators."""
