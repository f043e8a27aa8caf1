"""How a status looks. Each has a sign of its own, so a page never depends on colour."""

from grader.marking.marks import Status

SIGNS = {
    Status.CORRECT: "✓",
    Status.CARRIED: "↪",
    Status.COARSE: "≈",
    Status.PARTIAL: "◐",
    Status.WRONG: "✗",
    Status.MISSING: "○",
    Status.UNREADABLE: "?",
}
TINTS = {
    Status.CARRIED: "#e8f0fa",
    Status.COARSE: "#fdf2d4",
    Status.PARTIAL: "#fdf2d4",
    Status.WRONG: "#fbe3e0",
    Status.MISSING: "#f0f0f0",
    Status.UNREADABLE: "#fbe3e0",
}
