"""Recognise text that R, Julia, Mathematica or a spreadsheet would read differently."""
