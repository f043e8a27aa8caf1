"""The railway guide's six works by its formulas and the sheets' methods, for the shipped structures."""

import math
from collections.abc import Callable
from functools import partial
from itertools import accumulate, count, pairwise, takewhile
from statistics import NormalDist, fmean
from typing import Any

import numpy as np
from scipy.linalg import expm
from scipy.optimize import brentq
from scipy.special import chdtri

from benchmarks.calculators.hand import Hand
from benchmarks.calculators.life_laws import LifeByHand, life_by_hand

Values = dict[str, Any]
Scheme = Callable[[list[float]], float]


def lr1(given: Values, hand: Hand) -> Values:
    positions, step = given["set2_moments"], given["period"] / 10
    gaps = [later - earlier for moments in positions for earlier, later in pairwise([0, *moments])]
    failures = [
        sum(j * step < t <= (j + 1) * step for moments in positions for t in moments) for j in range(10)
    ]
    answers = {"set2_flow": [hand.over(failed, hand.times(len(positions), step)) for failed in failures]}
    for name, sample in (("set1", given["set1_times"]), ("set2", gaps)):
        answers |= {
            f"{name}_{key}": value for key, value in _sample(sample, given[f"{name}_law"], hand).items()
        }
    return answers


def _sample(sample: list[float], law: str, hand: Hand) -> Values:
    n, least, span = len(sample), min(sample), max(sample) - min(sample)
    mean = hand.short(fmean(sample))
    sd = hand.power(hand.over(sum(hand.power(x - mean, 2) for x in sample), n - 1), 0.5)
    width = hand.over(span, 10)
    classes = [max(1, math.ceil(round(10 * (x - least) / span, 9))) for x in sample]
    counts = [classes.count(i) for i in range(1, 11)]
    q = [hand.over(total, n) for total in accumulate(counts)]
    density = [hand.over(counted, hand.times(n, width)) for counted in counts]

    def failure(t: float) -> float:
        if law == "exp":
            return 1 - hand.decay(t, 1 / mean)
        return hand.chance(NormalDist().cdf(hand.over(t - mean, sd)))

    def slope(t: float) -> float:
        if law == "exp":
            return hand.over(hand.decay(t, 1 / mean), mean)
        return hand.over(hand.short(NormalDist().pdf(hand.over(t - mean, sd))), sd)

    q_fit = [failure(least + width * i) for i in range(1, 11)]
    middles = [least + width * (i + 0.5) for i in range(10)]
    expected = [hand.times(n, upper - lower) for lower, upper in pairwise([0, *q_fit[:-1], 1])]
    groups = _pooled(counts, expected)
    chi2 = sum(hand.over(hand.power(seen - due, 2), due) for seen, due in groups)
    degrees = len(groups) - (2 if law == "exp" else 3)
    critical = hand.short(chdtri(degrees, 0.05))
    return {
        "mean": mean,
        "sd": sd,
        "class_width": width,
        "counts": counts,
        "q": q,
        "p": [1 - share for share in q],
        "density": density,
        "rate": [hand.over(f, 1 - failed) for f, failed in zip(density, [0, *q[:-1]], strict=True)],
        "q_fit": q_fit,
        "p_fit": [1 - share for share in q_fit],
        "density_fit": [slope(t) for t in middles],
        "rate_fit": [hand.over(slope(t), 1 - failure(t)) for t in middles],
        "expected": expected,
        "chi2": chi2,
        "chi2_df": degrees,
        "chi2_critical": critical,
        "law_fits": _yes(chi2 <= critical),
    }


def _pooled(counts: list[int], expected: list[float]) -> list[tuple[float, float]]:
    groups, seen, due = [], 0, 0.0
    for counted, foreseen in zip(counts, expected, strict=True):
        seen, due = seen + counted, due + foreseen
        if due >= 5:
            groups.append((seen, due))
            seen, due = 0, 0.0
    return [*groups[:-1], (groups[-1][0] + seen, groups[-1][1] + due)]


def lr2(given: Values, hand: Hand) -> Values:
    rates, risks, time, allowed = given["rates"], given["risks"], given["time"], given["allowed_risk"]
    rate, risk_rate = hand.short(sum(rates)), hand.short(hand.dot(rates, risks))
    mttf, limit, mean_rate = hand.over(1, rate), hand.over(risk_rate, rate), hand.over(rate, len(rates))
    times = [time * row for row in range(1, 11)]

    def exact(t: float) -> float:
        return hand.times(limit, 1 - hand.decay(rate, t))

    def approximate(t: float) -> float:
        return hand.dot(risks, (1 - hand.decay(own, t) for own in rates))

    def ratio(n: int, t: float) -> float:
        return hand.over(1 - hand.decay(n, mean_rate, t), hand.times(n, 1 - hand.decay(mean_rate, t)))

    left = 1 - hand.over(allowed, limit)
    return {
        "system_rate": rate,
        "mttf": mttf,
        "p_at_t": hand.survival(rate, time),
        "p_at_mttf": hand.survival(rate, mttf),
        "p_table": [hand.survival(rate, t) for t in times],
        "risk_rate": risk_rate,
        "risk_limit": limit,
        "risk_at_t": exact(time),
        "risk_at_mttf": exact(mttf),
        "risk_table": [exact(t) for t in times],
        "risk_approx_at_t": approximate(time),
        "risk_approx_at_mttf": approximate(mttf),
        "risk_acceptable": _yes(exact(time) <= allowed),
        "critical_time": hand.over(hand.short(-math.log(left)), rate) if left > 0 else None,
        "mean_rate": mean_rate,
    } | {
        f"risk_ratio_{name}": [ratio(size * len(rates), t) for t in times]
        for name, size in (("n", 1), ("3n", 3), ("5n", 5))
    }


def lr3(given: Values, hand: Hand) -> Values:
    rate, mttf = given["rate"], hand.over(1, given["rate"])
    times = range(5000, 50001, 5000)
    failing = [1 - hand.decay(rate, t) for t in times]

    def crossing(m: int, n: int) -> float:
        return hand.short(
            brentq(lambda x: (1 - math.exp(-x)) ** (m + 1) / (1 - math.exp(-x / n)) - 1, 0.01, 20)
        )

    harmonic = list(accumulate(hand.over(1, i) for i in range(1, 11)))
    answers = {
        "mttf": mttf,
        "mttf_redundant": [hand.times(mttf, gain) for gain in harmonic[1:]],
        "mttf_derated": [hand.times(n, mttf) for n in (2, 5, 10)],
        "mttf_aftereffect": [hand.times(mttf, 0.5 + hand.over(1, k)) for k in (1.5, 2, 4)],
    }
    for m in range(1, 5):
        answers[f"gain_q_m{m}"] = [hand.over(1, hand.power(q, m)) for q in failing]
        answers[f"rate_m{m}"] = [
            hand.over(hand.times(m + 1, rate, 1 - q, hand.power(q, m)), 1 - hand.power(q, m + 1))
            for q in failing
        ]
    for n in (2, 5, 10):
        answers[f"gain_vs_derating_n{n}"] = [
            hand.over(1 - hand.decay(rate, t / n), hand.power(q, 2))
            for t, q in zip(times, failing, strict=True)
        ]
        answers[f"critical_time_n{n}"] = [hand.times(crossing(m, n), mttf) for m in (1, 2, 3)]
    return answers


def lr4(given: Values, hand: Hand) -> Values:
    """The sheet asks for six decimals of every availability."""
    rates, repair_rates, time = given["rates"], given["repair_rates"], given["time"]
    rate, risk_rate = hand.short(sum(rates)), hand.short(hand.dot(rates, given["risks"]))
    repair_rate = hand.over(rate, sum(map(hand.over, rates, repair_rates)))
    both = rate + repair_rate
    ready = round(repair_rate / both, 6)
    slopes = -np.diag([sum(rates), *repair_rates])
    slopes[0, 1:], slopes[1:, 0] = repair_rates, rates
    times = (1, 2, 3, 4, 5, 10, 20, 30, 50, 100)
    lower, upper = hand.times(ready, time, risk_rate), hand.times(time, risk_rate)
    return {
        "system_rate": rate,
        "mtbf": hand.over(1, rate),
        "system_repair_rate": repair_rate,
        "availability": ready,
        "availability_approx": [round(ready + hand.times(1 - ready, hand.decay(both, t)), 6) for t in times],
        "availability_exact": [round(float(expm(slopes * t)[0, 0]), 6) for t in times],
        "transient_time": max(0, hand.over(hand.short(math.log(hand.over(1 - ready, 0.0005))), both)),
        "risk_rate": risk_rate,
        "risk_lower": lower,
        "risk_upper": upper,
        "risk": hand.over(lower + upper, 2),
        "risk_acceptable": _yes((lower + upper) / 2 <= given["allowed_risk"]),
    }


def lr5(given: Values, hand: Hand, life: LifeByHand | None = None, scheme: Scheme | None = None) -> Values:
    """A student with a wrong model has their own `life` or `scheme`."""
    life, period = life or life_by_hand(given["law"], hand), given["period"]
    scheme = scheme or partial(_scheme, given["scheme"], hand)
    windows = [(a, b - a) for a, b in zip(given["work_starts"], given["work_ends"], strict=True)]
    times = [given["time_step"] * row for row in range(1, 21)]

    def idling(t: float) -> list[float]:
        k = t // period
        return [life.survival(k * d + min(max(t - k * period - a, 0), d)) for a, d in windows]

    def system(t: float) -> float:
        return scheme([life.survival(t)] * len(windows))

    def idle_system(t: float) -> float:
        return scheme(idling(t))

    def total(function: Callable[[float], float], step: float) -> float:
        return sum(takewhile(lambda p: p >= 0.001, (function(step * k) for k in count(1))))

    return {
        "element_mttf": life.mean,
        "element_mttf_idle": [
            a + life.mean + hand.times(period - d, total(life.survival, d)) for a, d in windows
        ],
        "p_element": [life.survival(t) for t in times],
        "p_system": [system(t) for t in times],
        "p_system_idle": [idle_system(t) for t in times],
        "system_mttf": hand.times(5, 0.5 + total(system, 5)),
        "system_mttf_idle": hand.times(5, 0.5 + total(idle_system, 5)),
    } | {f"p_idle_{i}": list(column) for i, column in enumerate(zip(*map(idling, times), strict=True), 1)}


def _scheme(code: str, hand: Hand, p: list[float]) -> float:
    both, either = hand.times, hand.either
    match code:
        case "a" | "b":
            return both(either(p[0], p[1]), either(p[2], p[3]), *p[4:])
        case "v":
            return either(both(*p[:2]), both(*p[2:]))
        case "g":
            return both(p[0], either(both(p[1], p[2]), p[3]))
        case "d":
            return both(either(*p[:3]), p[3])
    joined, apart = both(either(p[0], p[1]), either(p[3], p[4])), either(both(p[0], p[3]), both(p[1], p[4]))
    return both(p[2], joined) + both(1 - p[2], apart)


def lr6(given: Values, hand: Hand, life: LifeByHand | None = None) -> Values:
    life = life or life_by_hand(given["life_law"], hand)
    repair = life_by_hand(given["repair_law"], hand).mean
    step, rate = given["maintenance_period"] / 200, float(given["repair_law"].strip("exp()"))
    p, down = np.array([life.survival(j * step) for j in range(201)]), np.zeros(201)
    for j in range(1, 201):
        mended = hand.times(rate, step, p[j:0:-1] @ down[:j])
        down[j] = hand.over(1 - p[j] - mended, 1 + hand.times(rate, step, 0.5))
    rows = range(10, 201, 10)
    ready = [hand.chance(1 - down[j]) for j in rows]
    worked = [hand.times(step, j - down[:j].sum() - down[j] / 2) for j in rows]
    failed = [1 - k + hand.times(rate, j * step - m) for j, k, m in zip(rows, ready, worked, strict=True)]
    plain = hand.chance(life.mean / (life.mean + repair))
    answers = {
        "mttf": life.mean,
        "life_sd": life.sd,
        "mean_repair": repair,
        "repair_sd": repair,
        "availability": plain,
        "availability_table": ready,
        "uptime_table": worked,
        "failures_table": failed,
        "maintained_mtbf": hand.over(worked[-1], failed[-1] + ready[-1]),
    }
    for hours in (1, 3, 5):
        stopped = [hand.times(repair, n) + hand.times(hours, k) for n, k in zip(failed, ready, strict=True)]
        curve = [hand.chance(m / (m + stop)) for m, stop in zip(worked, stopped, strict=True)]
        pays = max(curve) > plain
        answers |= {
            f"maintained_repair_{hours}h": hand.over(stopped[-1], failed[-1] + ready[-1]),
            f"maintained_availability_{hours}h": curve[-1],
            f"maintenance_pays_{hours}h": _yes(curve[-1] > plain),
            f"maintained_table_{hours}h": curve,
            f"best_period_{hours}h": step * rows[curve.index(max(curve))] if pays else None,
            f"best_availability_{hours}h": max(*curve, plain),
        }
    return answers


def _yes(condition: bool) -> str:
    return "yes" if condition else "no"
