"""The page, the drawings, and what a notebook shows."""
