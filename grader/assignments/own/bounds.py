"""How large an assignment of one's own may be. `docs/own-assignments.md` states each bound."""

from grader.intake.limits import MEGABYTE

MAX_BYTES = 5 * MEGABYTE
MAX_UNPACKED_BYTES = 10 * MEGABYTE
MAX_FILLED_CELLS = 50_000
# Blank cells count here, up to the last filled one of each row.
MAX_SPANNED_CELLS = 2_000_000

# Of the formulas that the answers rest on.
MAX_FORMULAS = 5000
MAX_READS = 200_000
MAX_TERMS = 1000
MAX_SECONDS = 5

MAX_QUANTITIES = 100
MAX_LENGTH = 200
