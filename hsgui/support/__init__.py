"""What every other part uses: checks, files, numbers as text, compiling, random numbers and users' code."""
