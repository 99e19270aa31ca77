"""Simulated annealing over the right side's cutoffs."""
