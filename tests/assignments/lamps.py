"""The lamps of table 1.2: the worked example of practical works 1 to 3."""

from tests.papers import example

FAILURES = "20 25 35 50 30 50 40 40 50 30 40 40 50 40 50 40 50 40 50 35 35 50 35 25 30 20"


def printed(column):
    return [float(cell) for cell in column.split()]


def lamps(id):
    return example(id, failures=printed(FAILURES), n0=1000)
