"""Survival within a year of age: the three assumptions of the survival-models chapter, section 1.13."""

from typing import Literal

import numpy as np

from lifecheck.arrays import Floats

Fractional = Literal["udd", "constant-force", "balducci"]


def hazard_of(q: Floats) -> Floats:
    """The force of mortality integrated over the year."""
    with np.errstate(divide="ignore"):
        return -np.log1p(-q)


def q_of(hazard: Floats) -> Floats:
    return -np.expm1(-hazard)


def survival(assumption: Fractional, q: Floats, part: Floats) -> Floats:
    """The chance of living through the first `part` of the year: (1.13.1), (1.13.6) and (1.13.10)."""
    if assumption == "udd":
        return 1 - part * q
    if assumption == "constant-force":
        return (1 - q) ** part
    with np.errstate(invalid="ignore"):
        return np.where(part > 0, (1 - q) / (1 - (1 - part) * q), 1.0)


def force(assumption: Fractional, q: Floats, part: Floats) -> Floats:
    """The force of mortality `part` of the way through the year: (1.13.11), (1.13.5) and (1.13.12)."""
    if assumption == "constant-force":
        return hazard_of(q) + 0 * part
    with np.errstate(divide="ignore"):
        return q / (1 - (part if assumption == "udd" else 1 - part) * q)


def q_from_central(assumption: Fractional, m: Floats) -> Floats:
    """The q whose central rate (1.11.1) is m: (1.13.3) and (1.13.8) inverted."""
    if assumption == "udd":
        return np.minimum(m / (1 + m / 2), 1.0)
    if assumption == "constant-force":
        return q_of(m)
    # Under Balducci m = 2 (cosh h - 1) / h, which is convex in the hazard h and never below it.
    h = np.clip(m, 1e-100, 20.0)
    for _ in range(40):
        central = 4 * np.sinh(h / 2) ** 2 / h
        h = np.maximum(h - (central - m) * h / (2 * np.sinh(h) - central), 1e-100)
    return np.where(m == 0, 0.0, q_of(h))
