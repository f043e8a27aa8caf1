"""The schemes of laboratory work 5, and fresh data for it."""

from typing import Any

from grader.reliability import laws
from grader.reliability.laws import Law
from grader.reliability.notation import parse_structure
from grader.reliability.structures import unit_numbers
from grader.steps.draw import Draw

# The guide's figure 5.4 is lost. These are ours, with the numbers of elements that its table 5.4 gives.
STAND_INS = {
    "a": "series(parallel(1, 2), parallel(3, 4), 5)",
    "b": "series(parallel(1, 2), parallel(3, 4))",
    "v": "parallel(series(1, 2), series(3, 4, 5))",
    "g": "series(1, parallel(series(2, 3), 4))",
    "d": "series(parallel(1, 2, 3), 4)",
    "e": "bridge(1, 2, 3, 4, 5)",
}


def _draw_law(draw: Draw) -> Law:
    centre, low = draw.integer(150, 300, step=10), draw.integer(100, 340, step=10)
    # The manual allows a normal life only if its mean exceeds three deviations.
    spread = draw.integer(25, int(0.3 * centre), step=5)
    return draw.choice(
        [
            laws.Exponential(draw.rounded(0.001, 0.008)),
            laws.Uniform(low, low + draw.integer(50, 200, step=10)),
            laws.Gamma(draw.integer(2, 3), draw.integer(100, 270, step=10)),
            laws.Normal(centre, spread),
            laws.TruncatedNormal(centre, spread + 20),
            laws.Rayleigh(draw.rounded(1e-5, 1.8e-4)),
            laws.Weibull(draw.decimal(1.8, 3, places=1), draw.integer(200, 250, step=10)),
        ]
    )


def draw_idle_system(draw: Draw) -> dict[str, Any]:
    scheme, law = draw.choice(list(STAND_INS)), _draw_law(draw)
    lengths = [draw.integer(1, 9) for _ in unit_numbers(parse_structure(STAND_INS[scheme]))]
    starts = [draw.integer(0, 10 - length) for length in lengths]
    return {
        "scheme": scheme,
        "structure": STAND_INS[scheme],
        "law": str(law),
        "period": 10,
        "work_starts": starts,
        "work_ends": [start + length for start, length in zip(starts, lengths, strict=True)],
        # Twenty steps span about five mean lives, and fall on both the start and the middle of a period.
        "time_step": 10 * (round(law.mean, 6) // 40) + 5,
    }
