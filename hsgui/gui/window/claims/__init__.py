"""The dialog that lists the papers' claims, and shows the evidence for each."""
