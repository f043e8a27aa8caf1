"""An instructor's own assignment: an Excel workbook, untouched, and a short description beside it."""
