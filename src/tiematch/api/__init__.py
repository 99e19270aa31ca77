"""A request in, a whole and checked result out. This is all that a front end calls."""
