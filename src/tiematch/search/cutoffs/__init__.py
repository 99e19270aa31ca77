"""Bounds on the right side's cutoffs, which prove a weakly stable matching best."""
