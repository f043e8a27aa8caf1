"""Changing a course's own files for an instructor who does not open them: settings, roster and tables."""
