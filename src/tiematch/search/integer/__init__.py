"""Integer programs: proofs, and the repair of a few agents at a time."""
