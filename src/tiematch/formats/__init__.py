"""Files in and out: one module a format, over one shared table reader."""
