"""A module for each kind of rule. All lower to one structure, in `counts.py`."""
