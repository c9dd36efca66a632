"""What the five papers claim, and how much of it our runs reproduce."""
