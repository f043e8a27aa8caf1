"""The mathematics of reliability. No I/O, no wording."""
