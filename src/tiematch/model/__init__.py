"""Markets, matchings and verdicts: names, validation, and conversion to arrays."""
