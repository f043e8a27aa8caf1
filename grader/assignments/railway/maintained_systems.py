"""Fresh data for laboratory work 6."""

from typing import Any

from grader.reliability import laws
from grader.reliability.laws import Exponential, Law
from grader.steps.draw import Draw


def _draw_law(draw: Draw) -> Law:
    centre = draw.integer(150, 400, step=10)
    spread = round(centre * draw.uniform(0.035, 0.1))
    return draw.choice(
        [
            laws.Uniform(centre, centre + draw.integer(50, 100, step=10)),
            laws.Gamma(draw.decimal(2, 3.5, places=1), draw.integer(100, 200, step=10)),
            laws.Normal(centre, spread),
            laws.TruncatedNormal(centre, spread),
            laws.Rayleigh(draw.rounded(0.002, 0.008)),
            laws.Weibull(draw.decimal(1.8, 3, places=1), draw.integer(200, 250, step=10)),
        ]
    )


def draw_maintained_system(draw: Draw) -> dict[str, Any]:
    law = _draw_law(draw)
    # A shorter period would leave a narrow law's table with no failure in it.
    lives = draw.uniform(3, 5.5) if isinstance(law, laws.Rayleigh) else draw.uniform(0.95, 1.3)
    return {
        "life_law": str(law),
        "repair_law": str(Exponential(draw.decimal(0.025, 0.2, places=3))),
        "maintenance_period": round(law.mean * lives, -1),
    }
