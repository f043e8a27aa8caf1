"""Practical works of the Kharkiv Petro Vasylenko University (І. М. Трунова, 2020)."""
