"""Write a formula's arithmetic back as text or LaTeX."""
