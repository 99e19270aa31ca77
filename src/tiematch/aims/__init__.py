"""A module for each aim: its loss, its cost in each method, and its words."""
