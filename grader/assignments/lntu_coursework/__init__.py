"""The course work of Lutsk National Technical University (Л. О. Гуменюк, 2024)."""
