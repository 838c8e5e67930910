"""Fitting rates of improvement: Denuit, Haberman and Renshaw (2012), sections 2 and 4."""

from dataclasses import dataclass

import numpy as np

from lifecheck.arrays import Floats, Ints
from lifecheck.errors import InputError
from lifecheck.mortality.stochastic import Kappa

FEWEST_CELLS = 5  # a cohort seen in fewer cells is left out, and gets no effect
MOST_ROUNDS = 2000


@dataclass(frozen=True, eq=False)
class ImprovementFit:
    """Z = beta kappa + iota, with the sum of beta 1."""

    z: Floats  # ages by years, from the second year; NaN where a cell is left out
    beta: Floats
    kappa: Floats
    iota: Floats  # by cohort, oldest first
    cohort: Ints  # of each cell
    cohort_cells: Ints
    rounds: int
    converged: bool

    @property
    def residuals(self) -> Floats:
        return np.asarray(self.z - np.outer(self.beta, self.kappa) - self.iota[self.cohort])


def improvement_rates(deaths: Floats, exposure: Floats) -> Floats:
    """Z = 2 (1 - m_t / m_{t-1}) / (1 + m_t / m_{t-1}); NaN where either year has no deaths, which would make it 2."""
    with np.errstate(divide="ignore", invalid="ignore"):
        m = np.where((deaths > 0) & (exposure > 0), deaths / exposure, np.nan)
    return np.asarray(2 * (m[:, :-1] - m[:, 1:]) / (m[:, :-1] + m[:, 1:]))


def _solve(
    z: Floats, weight: Floats, other: Floats, cohort: Ints, fitted: Ints, centred: bool
) -> tuple[Floats, Floats]:
    """Least squares for a factor on each row of z, given that on each column, together with iota."""
    rows, count = len(z), int(cohort.max()) + 1
    own, aim = weight @ other**2, (weight * z) @ other
    own = np.where(own > 0, own, 1.0)
    iota = np.zeros(count)
    if not len(fitted):
        return aim / own, iota
    cross = np.zeros((rows, count))
    cross[np.arange(rows)[:, None], cohort] = weight * other
    cross = cross[:, fitted]
    mass, total, cells = (
        np.bincount(cohort.ravel(), w.ravel())[fitted] for w in (weight, weight * z, 1.0 * (weight > 0))
    )
    system = np.diag(mass * (1 + 1e-12)) - cross.T @ (cross / own[:, None])
    target = total - cross.T @ (aim / own)
    if centred:  # by a Lagrange multiplier
        border = cells * mass.mean() / cells.mean()
        system, target = np.block([[system, border[:, None]], [border, np.zeros(1)]]), np.append(target, 0.0)
    iota[fitted] = np.linalg.solve(system, target)[: len(fitted)]
    return (aim - cross @ iota[fitted]) / own, iota


def fit_rates(deaths: Floats, exposure: Floats, with_cohorts: bool, weighted: bool, centred: bool) -> ImprovementFit:
    """By alternating least squares. `weighted` gives each cell the inverse of its Poisson variance.

    The mean of kappa and the level of iota are told apart only by how beta varies with age. `centred` settles that by
    making iota average 0 over the fitted cells.
    """
    z = improvement_rates(deaths, exposure)
    ages, years = z.shape
    cohort = np.arange(years) - np.arange(ages)[:, None] + ages - 1
    cells = np.bincount(cohort.ravel(), ~np.isnan(z).ravel()).astype(np.int64)
    fitted = np.flatnonzero((cells >= FEWEST_CELLS) & with_cohorts)
    z[(cells[cohort] < FEWEST_CELLS) & with_cohorts] = np.nan
    usable, known = ~np.isnan(z), np.nan_to_num(z)
    if with_cohorts and len(fitted) < 2:
        raise InputError(
            f"too few cohorts are seen in {FEWEST_CELLS} cells or more", "Use --structure lc, or more data."
        )
    if usable.sum() <= ages + years + len(fitted):
        raise InputError("the model has as many parameters as there are cells with deaths", "Give more ages and years.")
    with np.errstate(divide="ignore", invalid="ignore"):
        weight = np.where(usable, 1 / (1 / deaths[:, 1:] + 1 / deaths[:, :-1]) if weighted else 1.0, 0.0)
    beta, converged, rounds = np.full(ages, 1 / ages), False, 0
    while not converged and rounds < MOST_ROUNDS:
        kappa, _ = _solve(
            known.T, weight.T, beta, cohort.T, fitted, centred or not rounds
        )  # a level beta settles nothing
        found, iota = _solve(known, weight, kappa, cohort, fitted, centred)
        total = found.sum()
        if not abs(total) > 1e-3 * np.abs(found).sum():
            cause = "the fitted beta add up to nothing, so the ages share no common movement"
            raise InputError(cause, "Try --weights deaths, or ages with more deaths.")
        converged = bool(np.abs(found / total - beta).max() < 1e-9 * np.abs(beta).max())
        beta, kappa, rounds = found / total, kappa * total, rounds + 1
    return ImprovementFit(z, beta, kappa, iota, cohort, cells, rounds, converged)


def fit_process(kappa: Floats, order: int) -> tuple[Kappa, Floats]:
    """An autoregression by ordinary least squares, and its residuals."""
    spare = len(kappa) - 2 * order - 1
    if spare < 2:
        raise InputError(f"{len(kappa)} values of kappa are too few for an AR({order})", "Lower --order, or add years.")
    lags = np.column_stack(
        [np.ones(len(kappa) - order), *(kappa[order - i : len(kappa) - i] for i in range(1, order + 1))]
    )
    found = np.linalg.lstsq(lags, kappa[order:], rcond=None)[0]
    residuals, ar = kappa[order:] - lags @ found, tuple(found[1:].tolist())
    if abs(1 - sum(ar)) < 1e-6:
        raise InputError("kappa has a unit root, and so no mean to return to", "Lower --order.")
    sd = float(np.sqrt(residuals @ residuals / spare))
    return Kappa(float(found[0] / (1 - sum(ar))), sd, ar, tuple(kappa[::-1][:order].tolist())), residuals


def base_rates(deaths: Floats, exposure: Floats) -> tuple[Floats, Ints]:
    """The last year's central rates, and how many years each needed: an age with no deaths draws on earlier years."""
    died, lived = (np.cumsum(np.nan_to_num(counts)[:, ::-1], axis=1) for counts in (deaths, exposure))
    back, ages = ((died > 0) & (lived > 0)).argmax(axis=1), np.arange(len(deaths))
    return died[ages, back] / lived[ages, back], back + 1
