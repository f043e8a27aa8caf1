"""The course record in SQLite: its formats, its rows, its history and its backups."""
