"""Worked lines: a step's formula with the numbers put in, which a calculator turns into its result."""
