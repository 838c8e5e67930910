"""Deaths as binomial trials on an initial exposure: McCutcheon (1980), sections 3 and 5."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lifecheck.arrays import Floats
from lifecheck.errors import InputError

EDGE = 1e-10  # a rate this close to 0 or 1 has been driven there by the fit


@dataclass(frozen=True, eq=False)
class Crude:
    age: Floats
    deaths: Floats
    exposure: Floats  # initial, and above zero

    @property
    def rate(self) -> Floats:
        return self.deaths / self.exposure

    @property
    def rough_rate(self) -> Floats:
        """A start that is never 0 or 1."""
        return (self.deaths + 0.5) / (self.exposure + 1)

    def weights(self, q: Floats) -> Floats:
        """Equation (3.4)."""
        return self.exposure / (q * (1 - q))

    def deviations(self, q: Floats) -> Floats:
        """Standardised, so that their squares add up to the chi-squared of (3.2)."""
        return (self.rate - q) * np.sqrt(self.weights(q))

    def chi2(self, q: Floats) -> float:
        return float((self.deviations(q) ** 2).sum())

    def deviances(self, q: Floats) -> Floats:
        """Twice what each age takes from the greatest possible log-likelihood (5.5)."""
        from scipy.special import kl_div

        return np.asarray(2 * self.exposure * np.maximum(kl_div(self.rate, q) + kl_div(1 - self.rate, 1 - q), 0.0))

    def need(self, parameters: int) -> None:
        if parameters >= len(self.age):
            cause = f"the fit has {parameters} parameters, and there are only {len(self.age)} ages with exposure"
            raise InputError(cause, "Use fewer knots or a lower degree, or more ages.")
        if not self.deaths.any():
            raise InputError("there are no deaths at these ages", "Give more experience.")

    def refuse_outside(self, q: Floats, age: Floats | None = None) -> None:
        if (outside := ~((q > EDGE) & (q < 1 - EDGE))).any():
            cause = (
                f"the fitted rates leave the range 0 to 1, at age {(self.age if age is None else age)[outside][0]:g}"
            )
            raise InputError(cause, "Use fewer parameters, narrower --ages, or --method logit.")


@dataclass(frozen=True, eq=False)
class Graduation:
    rates: Any  # gives q at any ages
    parameters: int
    coefficients: list[float]
    standard_errors: list[float]
    knots: list[float] | None = None
    names: list[str] | None = None
    law: dict[str, Any] | None = None  # as a basis file states it


def reweighted(crude: Crude, design: Floats) -> Floats:
    """The coefficients of a model linear in q, by the iterated weights of section 3."""
    rates, coefficients = crude.rough_rate, None
    for _ in range(500):
        root = np.sqrt(crude.weights(rates))
        found = np.linalg.lstsq(design * root[:, None], crude.rate * root, rcond=1e-11)[0]
        if coefficients is None and not ((design @ found > 0) & (design @ found < 1)).all():
            coefficients = np.linalg.lstsq(design, np.full(len(rates), rates.mean()), rcond=1e-11)[0]  # a level start
        for _ in range(50 if coefficients is not None else 0):  # go part of the way, if all of it overshoots
            assert coefficients is not None
            q, before = design @ found, crude.deviances(design @ coefficients).sum()
            if ((q > 0) & (q < 1)).all() and crude.deviances(q).sum() <= before + 1e-7:
                break
            found = (found + coefficients) / 2
        coefficients, previous, rates = found, rates, design @ found
        crude.refuse_outside(rates)
        if np.abs(rates / previous - 1).max() < 1e-9:
            return np.asarray(coefficients)
    raise InputError("the reweighting did not converge", "Use fewer parameters, or --method logit.")


def covariance(crude: Crude, q: Floats, slopes: Floats) -> Floats:
    """The inverse of the information, given each rate's slope in each parameter."""
    scaled = slopes * np.sqrt(crude.weights(q))[:, None]
    size = np.maximum(np.linalg.norm(scaled, axis=0), 1e-150)
    _, singular, axes = np.linalg.svd(scaled / size, full_matrices=False)
    spread = axes.T / np.maximum(singular, 1e-14) / size[:, None]
    return np.asarray(spread @ spread.T)
