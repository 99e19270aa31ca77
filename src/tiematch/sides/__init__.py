"""One side's names, lists and seats, checked at the door."""
