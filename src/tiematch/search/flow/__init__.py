"""Minimum-cost flows."""
