"""Questions for the oral defence, and the cards that they are printed on."""
