"""Engineering drawings. Each design turns its variables into a `Sketch`, and `sheet.py` lays that out and paints it."""
