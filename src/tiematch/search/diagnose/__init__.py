"""Why no matching is allowed, or why none of the best holds a pair."""
