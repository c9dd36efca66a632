"""Stage 3: arrange the tokens into syntax trees, which say how the text is grouped and nothing about its values."""
