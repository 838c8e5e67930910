"""A stochastic basis from deaths and exposures, with its diagnostics."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lifecheck.arrays import Floats
from lifecheck.errors import InputError, counted, listing
from lifecheck.fitting.improvement_rates import (
    FEWEST_CELLS,
    ImprovementFit,
    base_rates,
    fit_process,
    fit_rates,
    improvement_rates,
)
from lifecheck.mortality.base import Base
from lifecheck.mortality.cohorts import Cohorts
from lifecheck.mortality.fractional import q_of
from lifecheck.mortality.life import Life
from lifecheck.mortality.stochastic import Kappa, Stochastic
from lifecheck.mortality.table import Table
from lifecheck.studies.experience import Experience
from lifecheck.studies.request import Study
from lifecheck.valuation.expectancy import expectancy


@dataclass(frozen=True, eq=False)
class FittedModel:
    ages: list[int]
    q: Floats
    beta: Floats
    kappa: dict[int, float]  # by year
    iota: dict[int, float]  # by year of birth
    process: Kappa

    def expectancy(self, age: int) -> float:
        """Along the cohort of that age in the last year."""
        first, year = min(self.iota, default=0), max(self.kappa)
        iota = np.array([self.iota.get(born, 0.0) for born in range(first, max(self.iota, default=0) + 1)])
        model = Stochastic(self.ages[0], self.beta, self.process, first, iota)
        life = Life(Base(Table.closed("the base table", self.ages[0], self.q)), model, year)
        return float(expectancy(life, Cohorts.of(age, year))[0])


@dataclass(frozen=True)
class Choices:
    structure: str
    order: int
    weighted: bool | None  # None: only if the plain fit follows noise
    centred: bool | None  # None: only if weighted

    def settled(self, weighted: bool) -> "Choices":
        return replace(self, weighted=weighted, centred=weighted if self.centred is None else self.centred)


def _central(data: Experience) -> Floats:
    if len(data.years) < 4 or (np.diff(data.years) != 1).any():
        raise InputError(
            "improvement needs four or more consecutive years", "Give a `year` column, and --years as a range."
        )
    if len(data.ages) < 2 or (data.ages % 1).any() or (np.diff(data.ages) != 1).any():
        raise InputError(
            "improvement needs two or more consecutive whole ages", "Give --ages as a range, such as 20-104."
        )
    exposure = data.exposure - data.deaths / 2 if data.kind == "initial" else data.exposure
    usable = ~np.isnan(improvement_rates(data.deaths, exposure))
    for axis, names, what in ((1, data.ages.astype(int), "age"), (0, np.array(data.years[1:]), "year")):
        if (thin := names[usable.sum(axis=axis) < 2]).size:
            raise InputError(
                f"too few cells have deaths at {what} {listing(thin, 6)}", f"Leave that out with --{what}s."
            )
    return exposure


def _fitted(data: Experience, exposure: Floats, choices: Choices) -> tuple[ImprovementFit, FittedModel]:
    ages, cohorts = data.ages.astype(int).tolist(), choices.structure == "h1"
    fit = fit_rates(data.deaths, exposure, cohorts, bool(choices.weighted), bool(choices.centred))
    oldest = data.years[1] - ages[-1]
    iota = {
        oldest + c: float(fit.iota[c]) for c in np.flatnonzero((fit.cohort_cells >= FEWEST_CELLS) & cohorts).tolist()
    }
    kappa, q = dict(zip(data.years[1:], fit.kappa.tolist(), strict=True)), q_of(base_rates(data.deaths, exposure)[0])
    return fit, FittedModel(ages, q, fit.beta, kappa, iota, fit_process(fit.kappa, choices.order)[0])


def _level_warning(data: Experience, exposure: Floats, choices: Choices, model: FittedModel) -> list[str]:
    """What the other treatment of iota's level would give."""
    age = model.ages[min(20, len(model.ages) // 2)]
    try:
        other = _fitted(data, exposure, replace(choices, centred=not choices.centred))[1]
        ours, theirs = model.expectancy(age), other.expectancy(age)
    except InputError:
        return ["The level of iota is barely settled: with the other --iota, the model cannot be projected."]
    name = "free" if choices.centred else "centred"
    text = f"life expectancy at {age} is {ours:.1f} as fitted, and {theirs:.1f} with --iota {name}"
    return [f"The level of iota trades off against the mean of kappa: {text}."] if abs(theirs / ours - 1) > 0.01 else []


def _lopsided(beta: Floats) -> bool:
    return bool(np.abs(beta).max() > 10 * np.median(np.abs(beta)))


def _settled_fit(data: Experience, exposure: Floats, asked: Choices) -> tuple[Choices, ImprovementFit, FittedModel]:
    """Where the weights are left open, the plain fit stands unless it fails or follows noise."""
    if asked.weighted is None:
        plain = asked.settled(False)
        with suppress(InputError):
            fit, model = _fitted(data, exposure, plain)
            if fit.converged and not _lopsided(fit.beta):
                return plain, fit, model
    choices = asked.settled(asked.weighted is not False)
    return choices, *_fitted(data, exposure, choices)


def improvement_study(data: Experience, asked: Choices) -> tuple[Study, FittedModel]:
    exposure = _central(data)
    choices, fit, model = _settled_fit(data, exposure, asked)
    ages, iota, process, shocks = model.ages, model.iota, model.process, fit_process(fit.kappa, choices.order)[1]
    level = "; iota averages 0 over the fitted cells" if choices.centred else "; the level of iota is fitted"
    summary = {
        "structure": choices.structure,
        "weights": "deaths" if choices.weighted else "none",
        "iota": ("centred" if choices.centred else "free") if iota else None,
        "constraints": "beta adds up to 1" + (level if iota else ""),
        "ages": [ages[0], ages[-1]],
        "years": [data.years[0], data.years[-1]],
        "kappa": {key: list(value) if isinstance(value, tuple) else value for key, value in vars(process).items()},
        "stationary": process.stationary,
        "kappa_residual_correlation": _lag_correlation(shocks),
        "sparse_cohorts": len(fit.iota) - len(iota) if iota else 0,
        "negative_beta_ages": [age for age, beta in zip(ages, fit.beta, strict=True) if beta < 0],
        **_fit_summary(fit),
    }
    rows = [
        {"parameter": name, "index": index, "value": value}
        for name, found in (
            ("beta", dict(zip(ages, fit.beta.tolist(), strict=True))),
            ("kappa", model.kappa),
            ("iota", iota),
        )
        for index, value in found.items()
    ]
    pooled = [age for age, years in zip(ages, base_rates(data.deaths, exposure)[1], strict=True) if years > 1]
    warnings = [*_warnings(summary, model, pooled), *(_level_warning(data, exposure, choices, model) if iota else ())]
    if asked.weighted is None and choices.weighted:
        warnings.insert(0, "A plain fit follows the noise of a few ages, so cells are weighted by their deaths.")
    return Study(rows, [*data.sources.warnings, *warnings], summary), model


def _lag_correlation(series: Floats) -> float:
    return float(series[1:] @ series[:-1] / (series @ series + 1e-300))


def _fit_summary(fit: ImprovementFit) -> dict[str, Any]:
    residuals = np.nan_to_num(fit.residuals)
    squares, cells = float((residuals**2).sum()), int(np.isfinite(fit.z).sum())
    return {
        "converged": fit.converged,
        "rounds": fit.rounds,
        "cells": cells,
        "cells_without_deaths": fit.z.size - int(fit.cohort_cells.sum()),
        "explained_share": 1 - squares / max(float(np.nansum(fit.z**2)), 1e-300),
        "residual_sd": float(np.sqrt(squares / cells)),
        "residual_cohort_correlation": float((residuals[1:, 1:] * residuals[:-1, :-1]).sum() / max(squares, 1e-300)),
    }


def _warnings(summary: dict[str, Any], model: FittedModel, pooled: list[int]) -> Iterator[str]:
    if not summary["converged"]:
        yield f"The fit did not converge in {summary['rounds']:,} rounds. Do not rely on it."
    if not summary["stationary"]:
        yield "The process for kappa is not stationary, so its forecasts run away. Lower --order."
    if empty := summary["cells_without_deaths"]:
        yield f"{counted(empty, 'cell')} left out, for want of deaths in one of the two years."
    if pooled:
        yield f"The last year has no deaths at age {listing(pooled, 6)}: the base table draws on earlier years there."
    if negative := summary["negative_beta_ages"]:
        yield f"beta is negative at age {listing(negative, 8)}: mortality there moves against the rest."
    if _lopsided(model.beta):
        cause = f"beta at age {model.ages[np.abs(model.beta).argmax()]} is many times its usual size"
        yield f"{cause}, so kappa may be following that age alone. Consider other --ages or --years."
    if abs(correlation := summary["kappa_residual_correlation"]) > 2 / np.sqrt(len(model.kappa)):
        yield f"kappa's residuals are correlated from year to year ({correlation:+.2f}). Try a higher --order."
