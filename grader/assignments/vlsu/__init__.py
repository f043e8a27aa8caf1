"""Laboratory works of Vladimir State University."""
