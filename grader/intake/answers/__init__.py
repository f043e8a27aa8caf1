"""Answer files: finding each key's value in a grid or in JSON."""
