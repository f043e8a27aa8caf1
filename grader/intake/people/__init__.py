"""Rosters, and telling which student a name, an id or a file's name means."""
