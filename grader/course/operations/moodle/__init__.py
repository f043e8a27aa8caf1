"""A course and Moodle: the exchange of files, and the direct connection."""
