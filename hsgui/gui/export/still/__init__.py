"""Writing one frame as a PNG, SVG or PDF file."""
