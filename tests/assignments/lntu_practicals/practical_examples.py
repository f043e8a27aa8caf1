"""The worked examples that practical works share: the lamps of table 1.2, and the sample of work 4."""

from tests.papers import example

FAILURES = "20 25 35 50 30 50 40 40 50 30 40 40 50 40 50 40 50 40 50 35 35 50 35 25 30 20"
SAMPLE = (
    "156 156 156 156 158 158 158 158 158 159 160 160 160 161 162 162 162 163 164 164 164 164 164 164 164 164 "
    "164 164 164 165 166 167 167 167 168 168 168 168 170 170 170 170 170 172 172 172 174 174 175 180 187"
)


def printed(column):
    return [float(cell) for cell in column.split()]


def lamps(id):
    return example(id, failures=printed(FAILURES), n0=1000)


def measurements(id):
    return example(id, sample=printed(SAMPLE))
