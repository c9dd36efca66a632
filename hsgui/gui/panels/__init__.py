"""The named parts that a window, a slide or an export is made of."""
