"""Matchings that cost little to find."""
