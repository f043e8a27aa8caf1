"""Vector pictures: formulas, charts, tables of numbers and block diagrams."""
