"""The columns of a life table, for a period or along one cohort."""

from dataclasses import replace

import numpy as np

from lifecheck.arrays import Floats, Ints, chunks, split
from lifecheck.errors import InputError
from lifecheck.mortality.cohorts import Cohorts
from lifecheck.mortality.curves import Curves
from lifecheck.mortality.life import Mortality
from lifecheck.valuation.expectancy import expectancy
from lifecheck.valuation.quadrature import over_years, year_rule

Columns = dict[str, Floats]


def _columns(curves: Curves, rows: Ints, start: Floats) -> Columns:
    """qx, mx (the chapter's 1.11.1), mu and ex, `start` years along each of the curves `rows`."""
    parts = []
    for chunk in chunks(len(rows), 72 * curves.years, 2**18):
        row, t = rows[chunk], start[chunk, None]
        kinks = [kink - curves.offset[row] - t[:, 0] for kink in (0.0, *curves.kinks)]
        points, weights = year_rule(kinks)
        times, widths = over_years(points, weights, curves.years)
        alive = curves.survival(row, t + np.array([0.0, 1.0]))
        k, part = split(curves.offset[row] + t[:, 0])
        with np.errstate(divide="ignore", invalid="ignore"):
            lived = curves.survival(row, t + times) * widths / alive[:, :1]
            q = np.where(part == 0, curves.q[row, np.minimum(k, curves.years - 1)], 1 - alive[:, 1] / alive[:, 0])
            central = q / lived[:, : points.shape[-1]].sum(axis=1)
        parts.append((q, central, curves.force(row, t)[:, 0], lived.sum(axis=1)))
    return {
        name: np.concatenate(part)
        for name, part in zip(("qx", "mx", "mu", "ex"), zip(*parts, strict=True), strict=True)
    }


def _with_survivors(columns: Columns, survivors: Floats) -> Columns:
    q = columns.pop("qx")
    return {"qx": q, "lx": survivors, "dx": survivors * q, **columns}


def _survival(mortality: Mortality, first: float, year: float, ages: Floats) -> Floats:
    return mortality.curves(Cohorts.of(first, year)).survival(np.zeros(1, int), ages - first).reshape(-1)


def _survivors(mortality: Mortality, ages: Floats, year: float, radix: float, radix_age: float) -> Floats:
    alive = _survival(mortality, min(ages.min(), radix_age), year, np.append(ages, radix_age))
    if alive[-1] == 0:
        raise InputError(f"nobody lives to the radix age {radix_age:g}", "Choose a younger --radix-age.")
    return np.asarray(radix * alive[:-1] / alive[-1])


def period_table(mortality: Mortality, ages: Floats, year: float, radix: float, radix_age: float) -> Columns:
    """The ultimate table of one calendar year, with `radix` lives at `radix_age`."""
    frozen, cohorts = mortality.period().ultimate(), Cohorts.of(ages, year)
    expectancy(frozen, cohorts)  # refuses what cannot be valued
    columns = _columns(frozen.curves(cohorts), np.arange(len(ages)), np.zeros(len(ages)))
    return _with_survivors(columns, _survivors(frozen, ages, year, radix, radix_age))


def select_columns(mortality: Mortality, ages: Floats, year: float, radix: float, radix_age: float) -> Columns:
    """q[x]+r and l[x]+r by age at selection, worked back from the ultimate survivors (the chapter, 1.15.2)."""
    years = max(life.base.select_years for life in mortality.lives)
    fresh = mortality.period().changed(lambda life: replace(life, duration=0))
    q = fresh.rates(Cohorts.of(ages, year), np.arange(years))
    merged = _survivors(fresh.ultimate(), ages + years, year, radix, radix_age)
    with np.errstate(divide="ignore", invalid="ignore"):
        survivors = merged[:, None] / np.cumprod(1 - q[:, ::-1], axis=1)[:, ::-1]
    labels = ["[x]", *(f"[x]+{r}" for r in range(1, years))]
    return {s + label: values[:, r] for s, values in (("q", q), ("l", survivors)) for r, label in enumerate(labels)}


def cohort_table(
    mortality: Mortality, age: float, ages: Floats, year: float, radix: float, radix_age: float
) -> Columns:
    """The rates that one life, aged `age` in `year`, meets at each of `ages`."""
    if min(ages.min(), radix_age) < age:
        raise InputError(f"the cohort is already {age:g}", "Ask for ages from there on.")
    cohort = Cohorts.of(age, year)
    expectancy(mortality, cohort)
    alive = _survival(mortality, age, year, np.append(ages, radix_age))
    if not alive.all():
        raise InputError(f"nobody in the cohort lives to {np.append(ages, radix_age)[alive == 0][0]:g}", "Stop sooner.")
    columns = _columns(mortality.curves(cohort), np.zeros(len(ages), int), ages - age)
    return _with_survivors(columns, radix * alive[:-1] / alive[-1])
