"""Moodle's submissions ZIP, grading worksheet, feedback ZIP and question bank."""
