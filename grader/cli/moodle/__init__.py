"""The commands of the direct connection to Moodle."""
