"""Practical classes of Lutsk National Technical University (Л. О. Гуменюк, 2025)."""
