"""The version, apart so that packaging can read it without importing NumPy."""

__version__ = "0.2.0"
"""The version of tiematch, as text."""
