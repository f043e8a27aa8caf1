"""A course folder: its settings, its record, and the runs that change them."""
