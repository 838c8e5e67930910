"""A law's parameters from values of its force or its hazard: the survival-models chapter, section 1.14."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from lifecheck.arrays import Floats
from lifecheck.errors import InputError
from lifecheck.mortality.laws import ForceLaw, Makeham, Weibull

PARAMETERS = {"gompertz": ("B", "c"), "makeham": ("A", "B", "c"), "weibull": ("c", "delta")}


@dataclass(frozen=True, eq=False)
class Given:
    """The force at `age` where `span` is 0; elsewhere the force integrated over `span` years from there."""

    age: Floats
    span: Floats
    value: Floats

    def under(self, law: ForceLaw) -> Floats:
        return np.where(self.span == 0, law.force(self.age), law.hazard(self.age, self.span))


def _with_shape(name: str, given: Given, shape: float) -> ForceLaw:
    """The best law with this c, or this delta. The other parameters are then linear."""
    if name == "makeham":
        terms = np.column_stack([given.under(Makeham(*unit, shape)) / given.value for unit in ((1, 0), (0, 1))])
        size = terms.max(axis=0)
        a, b = np.linalg.lstsq(terms / size, np.ones(len(terms)), rcond=None)[0] / size
        return Makeham(float(a), float(b), shape)
    unit = Weibull(1.0, shape) if name == "weibull" else Makeham(0.0, 1.0, shape)
    scale = float(np.exp(np.log(given.value / given.under(unit)).mean()))
    return Weibull(scale, shape) if name == "weibull" else Makeham(0.0, scale, shape)


def fit_law(name: str, given: Given) -> ForceLaw:
    """By least squares in relative error; exactly, if there are as many values as parameters."""
    count, different = len(PARAMETERS[name]), len(set(zip(given.age, given.span, strict=True)))
    if different < count:
        raise InputError(f"{name} has {count} parameters, and only {different} values are given", "Give more ages.")
    if name == "weibull" and (given.age + given.span == 0).any():
        raise InputError("Weibull's force is zero at age 0", "Give values at older ages.")

    def misses(shape: Floats) -> Floats:
        ratio = given.under(_with_shape(name, given, float(shape[0]))) / given.value
        return ratio - 1 if name == "makeham" else np.log(ratio)

    low, high = (1.0, 50.0) if name == "weibull" else (1.0001, 3.0)
    start = min(
        low + np.geomspace(1e-4, high - low - 1e-4, 200)[:, None], key=lambda shape: float((misses(shape) ** 2).sum())
    )
    run = least_squares(misses, start, "3-point", (low, high), ftol=1e-15, xtol=1e-15, gtol=None)
    law = _with_shape(name, given, float(run.x[0]))
    stuck = (
        not run.success or min(run.x[0] - low, high - run.x[0]) < 1e-6 or (len(given.age) == count and run.cost > 1e-14)
    )
    if stuck or getattr(law, "B", 1) <= 0 or not (given.under(law) > 0).all():
        cause = f"no {name} law whose force rises with age follows these values"
        raise InputError(cause, "Check them, choose adult ages, or try another --law.")
    return law
