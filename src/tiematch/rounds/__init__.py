"""A round as a document: its inputs, its changes, and what was announced."""
