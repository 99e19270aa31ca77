"""Pickles of version 0.1 look for this class here."""

from ..sides.names import Roster

__all__ = ["Roster"]
