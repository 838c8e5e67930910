"""Graduation by a formula, by maximum likelihood or minimum chi-squared: McCutcheon (1980), sections 5, 6 and 8."""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np
from scipy.optimize import least_squares

from lifecheck.arrays import Floats
from lifecheck.errors import InputError
from lifecheck.fitting.binomial import Crude, Graduation, covariance, reweighted
from lifecheck.mortality.fractional import hazard_of, q_of
from lifecheck.mortality.laws import chebyshev_terms, logistic, logistic_normal, logit

Formula = Callable[[Floats, Floats], Floats]  # from parameters and ages to q


def _slopes(function: Callable[[Floats], Floats], at: Floats) -> Floats:
    steps = 1e-6 * np.maximum(np.abs(at), 1e-3)
    return np.column_stack([function(at + step) - function(at - step) for step in np.diag(steps)]) / (2 * steps)


def _optimised(crude: Crude, formula: Formula, starts: Sequence[Floats], chi2: bool, slack: float = 1e-15) -> Floats:
    def residuals(parameters: Floats) -> Floats:
        q = formula(parameters, crude.age)
        q = np.where((q > 0) & (q < 1), q, np.nan)
        return crude.deviations(q) if chi2 else np.sign(crude.rate - q) * np.sqrt(crude.deviances(q))

    def jacobian(parameters: Floats) -> Floats:
        q, found = formula(parameters, crude.age), residuals(parameters)
        root = np.sqrt(crude.weights(q))
        if chi2:
            by_q = -root - found * (1 - 2 * q) / (2 * q * (1 - q))
        else:
            by_q = -root * np.where(np.abs(found) > 1e-3, crude.deviations(q) / found, 1.0)
        return np.asarray(by_q[:, None] * _slopes(lambda moved: formula(moved, crude.age), parameters))

    with np.errstate(all="ignore"):
        usable = [start for start in starts if np.isfinite(residuals(start)).all()]
        runs = [
            least_squares(residuals, start, jacobian, x_scale="jac", ftol=slack, xtol=1e-15, gtol=1e-12, max_nfev=1500)
            for start in usable
        ]
    best = min((run for run in runs if run.success), key=lambda run: run.cost, default=None)
    if best is None or any(run.cost < best.cost - 0.5 for run in runs):
        raise InputError("the fit did not converge", "Use a formula with fewer parameters, or other --ages.")
    crude.refuse_outside(formula(best.x, crude.age))
    return np.asarray(best.x)


def _graduation(
    crude: Crude,
    formula: Formula,
    found: Floats,
    name: str | None,
    shown: Callable[[Floats], Floats] = np.asarray,
    names: str = "",
) -> Graduation:
    """`shown` turns the parameters that were fitted into those that are printed."""
    spread = covariance(crude, formula(found, crude.age), _slopes(lambda moved: formula(moved, crude.age), found))
    change, values = _slopes(shown, found), shown(found).tolist()
    errors = np.sqrt(np.abs(np.diag(change @ spread @ change.T))).tolist()
    keys = dict(zip(names, values, strict=True)) if names else {"coefficients": values}
    labels = list(names) or [f"a{number + 1}" for number in range(len(found))]
    return Graduation(
        lambda age: formula(found, age),
        len(found),
        values,
        errors,
        None,
        labels,
        {"name": name, **keys} if name else None,
    )


def _series(crude: Crude, degree: int, chi2: bool, in_logit: bool) -> Graduation:
    crude.need(degree + 1)
    terms, rough = chebyshev_terms(crude.age, degree), crude.rough_rate
    # The series is fitted in combinations that are orthonormal over these ages, which the polynomials are far from.
    triangle = np.linalg.qr(terms, mode="r")
    if np.linalg.cond(triangle) > 1e11:
        raise InputError(f"these ages cannot fix a polynomial of degree {degree}", "Use a lower --degree, or a spline.")
    change = np.linalg.inv(triangle)

    def formula(parameters: Floats, age: Floats) -> Floats:
        value = (chebyshev_terms(age, degree) @ change) @ parameters
        return logistic(value) if in_logit else value

    if in_logit:
        root = np.sqrt(crude.exposure * rough * (1 - rough))
        found: Floats = np.asarray(np.linalg.lstsq(terms @ change * root[:, None], logit(rough) * root, rcond=None)[0])
    else:
        found = reweighted(crude, terms @ change)  # whose fixed point is the maximum of the likelihood
    found = _optimised(crude, formula, [found], chi2) if chi2 or in_logit else found
    return _graduation(crude, formula, found, "logit" if in_logit else None, lambda parameters: change @ parameters)


def fit_logit(crude: Crude, degree: int, chi2: bool) -> Graduation:
    """Equations (6.1) and (6.9)."""
    return _series(crude, degree, chi2, in_logit=True)


def fit_polynomial(crude: Crude, degree: int, chi2: bool) -> Graduation:
    """Equation (8.1)."""
    return _series(crude, degree, chi2, in_logit=False)


def fit_makeham(crude: Crude, chi2: bool, constant: bool = True) -> Graduation:
    """mu = A + B c^x, integrated over each year of age; without `constant`, Gompertz's law."""
    crude.need(2 + constant)
    centre = float(np.average(crude.age, weights=crude.deaths))

    def formula(p: Floats, age: Floats) -> Floats:
        """p: the log of the senescent hazard in the year from `centre`; log c; and A."""
        return q_of(np.exp(p[0] + p[1] * (age - centre)) + p[2:].sum())

    def shown(p: Floats) -> Floats:
        return np.array([*p[2:], np.exp(p[0] - p[1] * centre) * p[1] / np.expm1(p[1]), np.exp(p[1])])

    line = np.polyfit(crude.age - centre, np.log(hazard_of(crude.rough_rate)), 1, w=np.sqrt(crude.deaths + 0.5))
    found = _optimised(crude, formula, [line[::-1]], chi2)
    found = _optimised(crude, formula, [np.append(found, 0.0)], chi2) if constant else found
    if not found[1] > 0:
        raise InputError("the fitted c is not above 1, so mortality would not rise with age", "Choose adult --ages.")
    return _graduation(crude, formula, found, "makeham" if constant else "gompertz", shown, "ABc" if constant else "Bc")


def fit_logistic_normal(crude: Crude, chi2: bool) -> Graduation:
    """Equation (5.1). Three of its parameters enter linearly, so a grid over the other four gives the starts."""
    crude.need(7)
    age, rough = crude.age, crude.rough_rate
    central, root, span = rough / (1 - rough / 2), np.sqrt(crude.weights(rough)), age[-1] - age[0]

    def formula(parameters: Floats, age: Floats) -> Floats:
        m = logistic_normal(age, parameters)
        return m / (1 + m / 2) if parameters[5] > 0 else np.full(len(age), np.nan)

    starts = []
    for rise, middle, width, peak in product(
        (0.08, 0.11, 0.14), (85, 100, 115), (0.05, 0.12, 0.3), np.linspace(age[0], age[-1], 9)
    ):
        sharpness = 1 / (width * span) ** 2
        terms = np.column_stack(
            [np.ones(len(age)), logistic(rise * (age - middle)), np.exp(-sharpness * (age - peak) ** 2)]
        )
        a, b, c = np.linalg.lstsq(terms * root[:, None], central * root, rcond=None)[0]
        start = np.array([a, b, rise, middle, c, sharpness, peak])
        q = formula(start, age)
        starts += [(crude.chi2(q), start)] if ((q > 0) & (q < 1)).all() else []
    best = [start for _, start in sorted(starts, key=lambda pair: pair[0])[:10]]
    return _graduation(crude, formula, _optimised(crude, formula, best, chi2, slack=1e-9), "logistic-normal")
