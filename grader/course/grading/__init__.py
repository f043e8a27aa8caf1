"""From the record to grades: each paper, the whole class, and the overview."""
