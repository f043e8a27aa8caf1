"""The engine: how an assignment is defined, and how one variant of it is worked out."""
