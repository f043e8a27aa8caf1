"""The seven laws of life; `str()` gives their notation, and `parse_law` takes it back.

Survival and failure are each worked out directly, so a tiny value of either keeps its digits.
"""

import math
import re
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import ClassVar

import numpy as np

from grader.errors import BadValueError
from grader.reliability.arrays import Values


@dataclass(frozen=True)
class Law(ABC):
    """A subclass's fields are its parameters, in the order of the notation."""

    form: ClassVar[str]

    def __post_init__(self) -> None:
        if not all(0 < value < math.inf for value in self.parameters):
            raise BadValueError("The parameters of {law} must be above zero.", law=self.form)

    @property
    def parameters(self) -> tuple[float, ...]:
        return tuple(getattr(self, field.name) for field in fields(self))

    @property
    @abstractmethod
    def mean(self) -> float: ...

    @property
    @abstractmethod
    def sd(self) -> float: ...

    @abstractmethod
    def survival(self, time: Values) -> Values: ...

    @abstractmethod
    def failure(self, time: Values) -> Values: ...

    @abstractmethod
    def density(self, time: Values) -> Values: ...

    def hazard(self, time: Values) -> Values:
        return self.density(time) / self.survival(time)

    def __str__(self) -> str:
        return f"{self.form}({', '.join(f'{value:.15g}' for value in self.parameters)})"


class _PowerHazard(Law):
    """P = exp(−(t/scale)^shape): Weibull's law and its two special cases."""

    @property
    @abstractmethod
    def _shape_and_scale(self) -> tuple[float, float]: ...

    @property
    def mean(self) -> float:
        shape, scale = self._shape_and_scale
        return scale * math.gamma(1 + 1 / shape)

    @property
    def sd(self) -> float:
        shape, scale = self._shape_and_scale
        return scale * math.sqrt(math.gamma(1 + 2 / shape) - math.gamma(1 + 1 / shape) ** 2)

    def survival(self, time: Values) -> Values:
        return np.exp(-self._exposure(time))

    def failure(self, time: Values) -> Values:
        return -np.expm1(-self._exposure(time))

    def density(self, time: Values) -> Values:
        return self.hazard(time) * self.survival(time)

    def hazard(self, time: Values) -> Values:
        shape, scale = self._shape_and_scale
        return shape / scale * (np.abs(time) / scale) ** (shape - 1) * (time >= 0)

    def _exposure(self, time: Values) -> Values:
        shape, scale = self._shape_and_scale
        return (np.maximum(time, 0) / scale) ** shape


@dataclass(frozen=True)
class Exponential(_PowerHazard):
    form = "exp"
    rate: float

    @property
    def _shape_and_scale(self) -> tuple[float, float]:
        return 1, 1 / self.rate


@dataclass(frozen=True)
class Rayleigh(_PowerHazard):
    """P = exp(−rate·t²)."""

    form = "rayleigh"
    rate: float

    @property
    def _shape_and_scale(self) -> tuple[float, float]:
        return 2, self.rate**-0.5


@dataclass(frozen=True)
class Weibull(_PowerHazard):
    form = "weibull"
    shape: float
    scale: float

    @property
    def _shape_and_scale(self) -> tuple[float, float]:
        return self.shape, self.scale


@dataclass(frozen=True)
class Uniform(Law):
    form = "uniform"
    low: float
    high: float

    def __post_init__(self) -> None:
        if not 0 <= self.low < self.high < math.inf:
            raise BadValueError("The bounds of uniform(a, b) must satisfy 0 ≤ a < b.")

    @property
    def mean(self) -> float:
        return (self.low + self.high) / 2

    @property
    def sd(self) -> float:
        return (self.high - self.low) / math.sqrt(12)

    def survival(self, time: Values) -> Values:
        return np.clip((self.high - time) / (self.high - self.low), 0, 1)

    def failure(self, time: Values) -> Values:
        return np.clip((time - self.low) / (self.high - self.low), 0, 1)

    def density(self, time: Values) -> Values:
        return np.logical_and(self.low <= time, time <= self.high) / (self.high - self.low)


@dataclass(frozen=True)
class Gamma(Law):
    form = "gamma"
    shape: float
    scale: float

    @property
    def mean(self) -> float:
        return self.shape * self.scale

    @property
    def sd(self) -> float:
        return math.sqrt(self.shape) * self.scale

    def survival(self, time: Values) -> Values:
        from scipy.special import gammaincc

        return gammaincc(self.shape, np.maximum(time, 0) / self.scale)

    def failure(self, time: Values) -> Values:
        from scipy.special import gammainc

        return gammainc(self.shape, np.maximum(time, 0) / self.scale)

    def density(self, time: Values) -> Values:
        from scipy.special import xlogy

        x = np.abs(time) / self.scale
        return np.exp(xlogy(self.shape - 1, x) - x - math.lgamma(self.shape)) / self.scale * (time >= 0)


@dataclass(frozen=True)
class Normal(Law):
    """Not cut at zero, so it suits a life only when the mean exceeds about three deviations."""

    form = "normal"
    centre: float
    spread: float

    @property
    def mean(self) -> float:
        return self.centre

    @property
    def sd(self) -> float:
        return self.spread

    def survival(self, time: Values) -> Values:
        return _below((self.centre - time) / self.spread)

    def failure(self, time: Values) -> Values:
        return _below((time - self.centre) / self.spread)

    def density(self, time: Values) -> Values:
        return np.exp(-(((time - self.centre) / self.spread) ** 2) / 2) / (self.spread * math.sqrt(math.tau))


@dataclass(frozen=True)
class TruncatedNormal(Law):
    """`Normal(centre, spread)` without its part below zero."""

    form = "truncnormal"
    centre: float
    spread: float

    @property
    def mean(self) -> float:
        return self.centre + self._shift * self.spread

    @property
    def sd(self) -> float:
        return self.spread * math.sqrt(1 - self._shift * self.centre / self.spread - self._shift**2)

    def survival(self, time: Values) -> Values:
        return self._whole.survival(np.maximum(time, 0)) / self._whole.survival(0)

    def failure(self, time: Values) -> Values:
        kept = self._whole.failure(np.maximum(time, 0)) - self._whole.failure(0)
        return np.minimum(kept / self._whole.survival(0), 1)

    def density(self, time: Values) -> Values:
        return np.where(time >= 0, self._whole.density(time) / self._whole.survival(0), 0.0)

    @property
    def _whole(self) -> Normal:
        return Normal(self.centre, self.spread)

    @property
    def _shift(self) -> float:
        """How many deviations the cut adds to the mean."""
        return float(self.spread * self.density(0))


LAWS: dict[str, type[Law]] = {
    law.form: law for law in (Exponential, Uniform, Gamma, Normal, TruncatedNormal, Rayleigh, Weibull)
}


def parse_law(text: str) -> Law:
    found = re.fullmatch(r"(\w+)\s*\(([^()]*)\)", text.strip())
    law = LAWS.get(found[1].casefold()) if found else None
    if not found or not law:
        raise BadValueError("A law is one of {laws}, with its parameters in brackets.", laws=list(LAWS))
    names = [field.name for field in fields(law)]
    try:
        by_name = dict(zip(names, map(float, found[2].split(",")), strict=True))
    except ValueError:
        raise BadValueError(
            "Write the law as {law}({parameters}), with decimal points.", law=law.form, parameters=names
        ) from None
    return law(**by_name)


def _below(z: Values) -> Values:
    from scipy.special import ndtr

    return ndtr(z)
