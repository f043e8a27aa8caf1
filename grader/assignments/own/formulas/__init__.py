"""A workbook's cells and formulas: read, checked, and calculated by the engine."""
