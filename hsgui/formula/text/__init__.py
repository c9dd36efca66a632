"""Stage 1: respell typed or pasted text in plain characters, and tell which notation it is in."""
