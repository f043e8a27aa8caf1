"""How answers become points: tolerances, follow-through, diagnosis and flags."""
