"""The five papers’ tables, run again and set beside the printed figures."""
