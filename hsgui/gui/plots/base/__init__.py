"""What every plot is built from: the canvas, strokes, markers, labels and backdrops."""
