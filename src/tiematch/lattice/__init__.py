"""All stable matchings of a market at once: enumerate, count, sample, optimise, constrain."""
