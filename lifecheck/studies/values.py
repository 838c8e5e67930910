"""Expectancies and annuities: on the period table, by the rule of thumb, and exactly."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lifecheck.arrays import Floats, error_pct, groups
from lifecheck.basis.resolve import Basis
from lifecheck.errors import InputError, located, percent
from lifecheck.mortality.life import Mortality
from lifecheck.studies.request import Request, Study, keys_of, lives_of, rows_of
from lifecheck.valuation import sensitivity
from lifecheck.valuation.annuity import annuities
from lifecheck.valuation.contracts import Contracts
from lifecheck.valuation.expectancy import lifetime
from lifecheck.valuation.rule_of_thumb import TESTED_RATES, Approximation, Rule
from lifecheck.valuation.trace import Working

EXPECTANCY_AGES = range(0, 91, 10)
ANNUITY_AGES = range(55, 91, 5)
POLLARD_AGES = (0, 5, 10, 20, 30, 60, 90)


@dataclass(frozen=True)
class Shortcut:
    """Which form of Pollard's rule to use."""

    rule: Rule = "thumb"
    old_table: bool = False


def cautions(basis: Basis, contracts: Contracts, values: Floats, noun: str) -> list[str]:
    """What the values rest on that the basis did not plainly say."""
    lives, names = lives_of(basis), list(basis.lives)

    def describe(row: int) -> str:
        life = names[contracts.life[row]] if names else ""
        return f"the {noun} at age {contracts.age[row]:g}" + (f" ({life})" if life else "")

    return [
        *sensitivity.closing_warning(contracts, values, lives, basis.curve, describe),
        *sensitivity.curve_warning(contracts, values, lives, basis.curve, describe),
        *(caution for index in contracts.lives_used for caution in lives[index].cautions(contracts.cohorts())),
    ]


def by_life(basis: Basis, contracts: Contracts, work: Callable[[Mortality, Contracts], list[Floats]]) -> list[Floats]:
    """Columns worked out for one life and year at a time."""
    parts = groups(contracts.life, contracts.year)
    found = [work(lives_of(basis)[contracts.life[rows[0]]], contracts.take(rows)) for rows in parts]
    order = np.argsort(np.concatenate(parts))
    return [np.concatenate(column)[order] for column in zip(*found, strict=True)]


def _three_ways(basis: Basis, contracts: Contracts, shortcut: Shortcut, noun: str) -> tuple[dict[str, Floats], Study]:
    study, lives = Study([]), lives_of(basis)
    exact = annuities(contracts, lives, basis.curve)
    period = annuities(contracts, [life.period() for life in lives], basis.curve)
    if shortcut.old_table and basis.spec.base_year is None:
        raise InputError("--old-table needs to know how old the table is", "Give --base-year and --year.")

    def approximate(life: Mortality, own: Contracts) -> list[Floats]:
        found = Approximation.of(life, own.cohorts(), shortcut.rule, shortcut.old_table)
        approx = found.expectancy if noun == "expectancy" else found.annuity(own, basis.curve)
        return [found.rate, approx, np.full(len(own), found.k)]

    rate, approx, k = (
        by_life(basis, contracts, approximate) if contracts.plain.any() else np.full((3, len(exact)), np.nan)
    )
    rate = np.where(contracts.plain, rate, np.nan)
    if (beyond := rate >= k - 1e-12).any():
        study.warnings.append(
            f"The rule of thumb gives no answer at {percent(round(k[beyond][0], 4))} improvement or more."
        )
    if (untested := ((rate < TESTED_RATES[0] - 1e-6) | (rate > TESTED_RATES[1] + 1e-9)) & ~beyond).any():
        worst = percent(round(rate[untested][np.abs(rate[untested]).argmax()], 4))
        study.warnings.append(
            f"The rule of thumb is meant for improvement of 0% to 3% a year, and is used here at {worst}."
        )
    if (outside := contracts.plain & np.isnan(approx) & ~beyond).any():
        study.warnings.append(
            f"For age {contracts.age[outside][0]:g} the rule of thumb reads off the table, and gives nothing."
        )
    study.warnings += cautions(basis, contracts, exact, noun)
    study.summary = {"rule": shortcut.rule, "old_table": shortcut.old_table}
    columns = {"rate": rate, "period": period, "approx": approx, "exact": exact, "error_pct": error_pct(approx, exact)}
    return columns | ({"k": k} if shortcut.rule != "thumb" else {}), study


def expectancy_study(basis: Basis, request: Request, shortcut: Shortcut) -> Study:
    contracts = request.contracts(basis, EXPECTANCY_AGES, product=False)
    columns, study = _three_ways(basis, contracts, shortcut, "expectancy")

    def spread(life: Mortality, own: Contracts) -> list[Floats]:
        curtate = lifetime(life, own.cohorts(), curtate=True)
        return [curtate.mean, lifetime(life, own.cohorts()).sd, curtate.sd]

    columns |= zip(("curtate", "sd", "curtate_sd"), by_life(basis, contracts, spread), strict=True)
    study.rows = rows_of(keys_of(contracts, list(basis.lives), "life", "age", "year") | columns)
    return study


def annuity_study(basis: Basis, request: Request, shortcut: Shortcut, reference: Basis | None = None) -> Study:
    contracts = request.contracts(basis, ANNUITY_AGES)
    columns, study = _three_ways(basis, contracts, shortcut, "annuity")
    if reference is not None:
        with located(f"the reference basis {reference.label}"):
            lives = [reference.life(name) for name in _used_names(basis, contracts)]
            reference.refuse_baseless(contracts.year)
            columns["reference"] = annuities(contracts, lives, basis.curve)
        columns["addition_pct"] = error_pct(columns["exact"], columns["reference"])
    keys = keys_of(
        contracts, list(basis.lives), "life", "age", "year", "interest", "second_life", "second_age", "status"
    )
    study.rows = rows_of(keys | columns)
    return study


def _used_names(basis: Basis, contracts: Contracts) -> list[str]:
    """The basis's lives, with any that is not valued replaced by one that is."""
    names, used = list(basis.lives), contracts.lives_used or [0]
    return [name if index in used else names[min(used)] for index, name in enumerate(names)]


def pollard_study(basis: Basis, request: Request, shortcut: Shortcut) -> Study:
    whole = Study([])
    for measure in ("expectancy", "annuity"):
        contracts = request.contracts(basis, POLLARD_AGES, product=measure == "annuity")
        if not contracts.plain.all():
            cause = "the rule of thumb is for level whole-life annuities on one life, with no guarantee or deferment"
            raise InputError(cause, "Value this product with `lifecheck annuity`.")
        columns, study = _three_ways(basis, contracts, shortcut, measure)
        keys = keys_of(contracts, list(basis.lives), "life", "age", "year", "interest")
        keys = {"life": keys.pop("life"), "measure": [measure] * len(contracts), **keys}
        keys["interest"] = keys["interest"] if measure == "annuity" else [None] * len(contracts)
        whole = Study(whole.rows + rows_of(keys | columns), whole.warnings + study.warnings, study.summary)
    return whole


def trace_study(basis: Basis, request: Request) -> Study:
    contracts = request.contracts(basis, ANNUITY_AGES)
    if len(contracts) != 1:
        cause = f"--trace shows one value, and {len(contracts)} are asked for"
        raise InputError(cause, "Give one age, one life and one interest rate.")
    working = Working.of(contracts, lives_of(basis), basis.curve)
    summary = rows_of(keys_of(contracts, list(basis.lives), "life", "age", "year", "interest", "timing"))[0]
    warnings = cautions(basis, contracts, np.array([working.value]), "annuity")
    return Study(rows_of(working.columns()), warnings, summary | {"exact": working.value})
