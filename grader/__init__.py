"""Personal reliability-engineering assignments, marked like a careful teacher."""
