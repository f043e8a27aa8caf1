"""A course folder: its settings, its record, and the operations that change them."""
