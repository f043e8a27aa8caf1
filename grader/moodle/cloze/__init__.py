"""Question banks: an assignment's variants as Cloze questions."""
