"""To a market: from a file that holds a whole one, or from tables whose layout is known."""
