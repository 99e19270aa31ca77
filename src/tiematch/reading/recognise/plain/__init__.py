"""Plain readings: a second opinion on the files, from the shape of their cells.

The recogniser leans on headings, and takes a table with none to be a name and then choices. Where
that fails, these readings are offered as answers, and one that the files bear out is taken.
"""
