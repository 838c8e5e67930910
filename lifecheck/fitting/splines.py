"""Graduation by cubic splines, at given or at free knots: McCutcheon (1980), sections 2 to 4."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.interpolate import BSpline
from scipy.optimize import leastsq

from lifecheck.arrays import Floats
from lifecheck.errors import InputError
from lifecheck.fitting.binomial import Crude, Graduation, covariance, reweighted

SHAKES = 150  # restarts from the best knots so far, with a few of them moved
MOST_KNOTS = 40


def _all_knots(age: Floats, knots: Floats) -> Floats:
    return np.concatenate([[age[0]] * 4, np.sort(knots), [age[-1]] * 4])


def _design(age: Floats, knots: Floats) -> Floats:
    return np.asarray(BSpline.construct_fast(_all_knots(age, knots), np.eye(len(knots) + 4), 3)(age))


def even_knots(crude: Crude, count: int) -> Floats:
    return np.linspace(crude.age[0], crude.age[-1], count + 2)[1:-1]


def fit_spline(crude: Crude, knots: Floats, free: bool = False) -> Graduation:
    """Free knots count as parameters too."""
    parameters = len(knots) * (1 + free) + 4
    crude.need(parameters)
    if (outside := knots[(knots <= crude.age[0]) | (knots >= crude.age[-1])]).size:
        cause = f"the knot {outside[0]:g} is not inside the ages, {crude.age[0]:g} to {crude.age[-1]:g}"
        raise InputError(cause, "Give only internal knots.")
    design = _design(crude.age, knots)
    if np.linalg.matrix_rank(design, tol=1e-9) < design.shape[1]:
        raise InputError("there are too few ages between some of the knots to fix the spline", "Spread the knots out.")
    coefficients = reweighted(crude, design)
    errors = np.sqrt(np.diag(covariance(crude, design @ coefficients, design)))
    spline = BSpline(_all_knots(crude.age, knots), coefficients, 3)
    return Graduation(spline, parameters, coefficients.tolist(), errors.tolist(), np.sort(knots).tolist())


@dataclass(frozen=True, eq=False)
class _Knots:
    """Weighted least squares with the weights held still, as a function of the knots alone."""

    crude: Crude
    root: Floats  # of the weights

    def inside(self, knots: Floats) -> Floats:
        return np.clip(knots, self.crude.age[0] + 0.5, self.crude.age[-1] - 0.5)

    def fit(self, knots: Floats) -> tuple[Floats, Floats, Floats]:
        """The residuals, an orthonormal basis of the weighted splines, and the coefficients."""
        basis, singular, axes = np.linalg.svd(_design(self.crude.age, knots) * self.root[:, None], full_matrices=False)
        kept, aim = singular > 1e-11 * singular[0], self.crude.rate * self.root
        along = basis[:, kept].T @ aim
        return aim - basis[:, kept] @ along, basis[:, kept], axes[kept].T @ (along / singular[kept])

    def settled(self, start: Floats) -> tuple[float, Floats]:
        """The nearest local minimum, by Levenberg-Marquardt with Kaufman's projected slopes."""
        age, last = self.crude.age, {}

        def fit(knots: Floats) -> tuple[Floats, Floats, Floats]:
            if knots.tobytes() not in last:
                last[knots.tobytes()] = self.fit(self.inside(knots))
            return last[knots.tobytes()]

        def residuals(knots: Floats) -> Floats:
            return fit(knots)[0]

        def slopes(knots: Floats) -> Floats:
            (_, basis, coefficients), here = fit(knots), self.inside(knots)
            moved = here + np.vstack([np.zeros(len(here)), 1e-6 * np.diag(here == knots)])
            values = np.array([BSpline.construct_fast(_all_knots(age, one), coefficients, 3)(age) for one in moved])
            change = (values[1:] - values[0]).T * self.root[:, None] / 1e-6
            return np.asarray(basis @ (basis.T @ change) - change)

        options: dict[str, Any] = {"Dfun": slopes, "full_output": True, "ftol": 1e-5, "maxfev": 60}
        options |= {"diag": np.ones(len(start)), "factor": 0.02}  # short first steps, of the same size for every knot
        found = leastsq(residuals, start, **options)[0]
        return float((residuals(found) ** 2).sum()), np.sort(self.inside(found))

    def openings(self, knots: Floats, count: int) -> Floats:
        """The places where one more knot would do most good, each the best of its neighbourhood."""
        age, (residuals, basis, _) = self.crude.age, self.fit(knots)
        places = np.arange(age[0] + 0.75, age[-1] - 0.5, 0.5)
        added = np.maximum(places - age[:, None], 0) ** 3 * self.root[:, None]
        size = (added**2).sum(axis=0)
        added -= basis @ (basis.T @ added)
        gain = np.pad((residuals @ added) ** 2 / ((added**2).sum(axis=0) + 1e-24 * size), 1)
        peaks = np.flatnonzero((gain[1:-1] >= gain[:-2]) & (gain[1:-1] >= gain[2:]))
        return np.asarray(places[peaks[np.argsort(-gain[1:-1][peaks], kind="stable")[:count]]])


def _usable(crude: Crude, knots: Floats) -> Graduation | None:
    try:
        return fit_spline(crude, knots, free=True)
    except InputError:
        return None


def _best(crude: Crude, found: list[tuple[float, Floats]]) -> Graduation | None:
    """By the true chi-squared, among the best few by the held weights."""
    fits: list[Graduation] = []
    for _, knots in sorted(found, key=lambda pair: pair[0]):
        fits += filter(None, [_usable(crude, knots)])
        if len(fits) == 5:
            break
    return min(fits, key=lambda fit: crude.chi2(fit.rates(crude.age)), default=None)


def free_splines(crude: Crude, counts: Sequence[int]) -> Iterator[Graduation]:
    """The best spline found for each count, fewest knots first.

    Knots are added one at a time where they do most good. To get out of local minima, a few are then taken out and put
    back elsewhere, again and again. The random choices are seeded, so the answer is always the same.
    """
    crude.need(2 * max(counts) + 4)
    if max(counts) > MOST_KNOTS or min(counts) < 1:
        raise InputError(
            f"the search takes 1 to {MOST_KNOTS} free knots", "Use --even-knots or --knots for other counts."
        )
    search, knots = _Knots(crude, np.sqrt(crude.weights(crude.rough_rate))), np.zeros(0)
    for count in range(1, max(counts) + 1):
        starts = [even_knots(crude, count), *(np.append(knots, place) for place in search.openings(knots, 4))]
        found, rng = [search.settled(start) for start in starts], np.random.default_rng(count)
        if (fit := _best(crude, found)) is not None and count > max(counts) // 2:
            search = replace(search, root=np.sqrt(crude.weights(fit.rates(crude.age))))
            found = [search.settled(start) for _, start in found]
        for _ in range(SHAKES if count in counts else 0):
            kept = rng.permutation(min(found, key=lambda pair: pair[0])[1])[rng.integers(1, 5) :]
            while len(kept) < count:
                anywhere = rng.uniform(crude.age[0] + 1, crude.age[-1] - 1)
                kept = np.append(kept, anywhere if rng.random() < 0.25 else rng.choice(search.openings(kept, 3)))
            found.append(search.settled(kept))
        knots = min(found, key=lambda pair: pair[0])[1]
        if count in counts:
            yield _best(crude, found) or fit_spline(crude, knots, free=True)  # which says what is wrong
