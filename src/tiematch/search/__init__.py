"""The best weakly stable matching: exact where the market is small, searched where it is not."""
