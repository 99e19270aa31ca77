"""The files and dictionaries of other programs, and our own JSON."""
