"""Graduating an experience, or testing a given table against it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifecheck.arrays import Floats
from lifecheck.basis.terms import shown_term
from lifecheck.errors import InputError, counted, listing
from lifecheck.fitting import formulae, splines
from lifecheck.fitting.adherence import adherence
from lifecheck.fitting.binomial import Crude, Graduation
from lifecheck.mortality.cohorts import Cohorts
from lifecheck.mortality.life import Mortality
from lifecheck.studies.experience import Experience
from lifecheck.studies.law_fit import law_line, law_warnings
from lifecheck.studies.request import Row, Study, rows_of

REJECT = 0.01  # the p-value below which a test counts against the rates


@dataclass(frozen=True)
class Method:
    name: str
    chi2: bool
    degree: int = 1
    knots: Sequence[float] = ()
    even_knots: Sequence[int] = ()
    free_knots: Sequence[int] = ()


def _pooled(data: Experience) -> tuple[Floats, Floats, Crude]:
    """The deaths and initial exposure at every age, and those of the ages that have any exposure."""
    place = next(iter(data.sources.inputs)).name
    if data.kind is None:
        mend = "Head the column initial_exposure or central_exposure, or give --exposure initial or --exposure central."
        raise InputError("the file does not say whether its exposures are initial or central", mend, place)
    deaths = data.deaths.sum(axis=1)
    exposure = data.exposure.sum(axis=1) + deaths / 2 * (data.kind == "central")
    if (over := deaths > exposure).any():
        cause = f"at age {data.ages[over][0]:g} the deaths exceed the central exposure plus half the deaths"
        raise InputError(cause, "Correct it, pool more years, or leave the age out with --ages.", place)
    if not exposure.any():
        raise InputError("there is no exposure at these ages", "Choose other --ages.", place)
    return deaths, exposure, Crude(data.ages[exposure > 0], deaths[exposure > 0], exposure[exposure > 0])


def _fits(crude: Crude, method: Method) -> list[Graduation]:
    match method.name:
        case "spline" if method.free_knots:
            return list(splines.free_splines(crude, method.free_knots))
        case "spline":
            choices = [splines.even_knots(crude, count) for count in method.even_knots] or [np.array(method.knots)]
            return [splines.fit_spline(crude, knots) for knots in choices]
        case "logit":
            return [formulae.fit_logit(crude, method.degree, method.chi2)]
        case "polynomial":
            return [formulae.fit_polynomial(crude, method.degree, method.chi2)]
        case "logistic-normal":
            return [formulae.fit_logistic_normal(crude, method.chi2)]
        case _:
            return [formulae.fit_makeham(crude, method.chi2, constant=method.name == "makeham")]


def _criteria(crude: Crude, fit: Graduation) -> dict[str, Any]:
    chi2, count = crude.chi2(fit.rates(crude.age)), len(crude.age)
    found = {"knots": len(fit.knots or ()), "chi2": chi2, "degrees_of_freedom": count - fit.parameters}
    return found | {"aic": chi2 + 2 * fit.parameters, "bic": chi2 + math.log(count) * fit.parameters}


def _study(data: Experience, q: Floats, parameters: int) -> Study:
    deaths, exposure, crude = _pooled(data)
    tests = adherence(crude, q[exposure > 0], parameters)
    with np.errstate(divide="ignore", invalid="ignore"):
        whole = Crude(data.ages, deaths, exposure)
        columns = {"deaths": deaths, "exposure": exposure, "crude": whole.rate, "qx": q}
        columns |= {"expected": exposure * q, "deviation": whole.deviations(q)}
    study = Study(
        rows_of({"age": [shown_term("age", age) for age in data.ages], **columns}), list(data.sources.warnings)
    )
    study.summary = {"chi2": tests["chi2"]["value"], "degrees_of_freedom": tests["chi2"]["degrees_of_freedom"]}
    study.summary |= {"coefficients": None, "knots": None, "tests": tests}
    study.summary["rejected_by"] = [name for name, test in tests.items() if test["p"] < REJECT]
    if few := int((crude.exposure * q[exposure > 0] < 5).sum()):
        study.warnings.append(f"Fewer than 5 deaths are expected at {counted(few, 'age')}, so the p-values are rough.")
    if len(data.years) > 1:
        study.summary["pooled_years"] = data.years
    return study


def graduation_study(data: Experience, method: Method) -> tuple[Study, list[Row]]:
    """Also the rows of a table that other commands can read, which has every whole age."""
    crude = _pooled(data)[2]
    fits = _fits(crude, method)
    fit = min(fits, key=lambda one: _criteria(crude, one)["bic"])
    whole = np.arange(math.ceil(crude.age[0]), math.floor(crude.age[-1]) + 1.0)
    for ages in (data.ages, whole):
        crude.refuse_outside(fit.rates(ages), ages)
    study = _study(data, fit.rates(data.ages), fit.parameters)
    study.summary |= _criteria(crude, fit) | {
        "method": method.name,
        "criterion": "chi2" if method.chi2 else "likelihood",
        "coefficients": fit.coefficients,
        "standard_errors": fit.standard_errors,
        "names": fit.names,
        "knots": fit.knots,
        "law": fit.law,
        "yaml": fit.law and law_line(fit.law),
        "knot_counts": [_criteria(crude, one) for one in fits] if len(fits) > 1 else None,
    }
    study.warnings += law_warnings(fit.law or {})
    if rejected := study.summary["rejected_by"]:
        study.warnings.append(
            f"The graduation does not adhere to the data: p is below {REJECT} for {listing(rejected)}."
        )
    if method.name == "logistic-normal" and any(
        e > abs(c) for c, e in zip(fit.coefficients, fit.standard_errors, strict=True)
    ):
        study.warnings.append(
            "Some coefficients are smaller than their standard errors. Do not use the formula at other ages."
        )
    own, blank = {row["age"]: row for row in study.rows}, dict.fromkeys(study.rows[0])
    table = [
        own.get(age, blank | {"age": int(age), "qx": float(q)}) for age, q in zip(whole, fit.rates(whole), strict=True)
    ]
    return study, table


def adherence_study(data: Experience, mortality: Mortality, year: float) -> Study:
    """The tests on a given table's period rates, with no parameters fitted."""
    curves = mortality.period().ultimate().curves(Cohorts.of(data.ages, year))
    q = np.where(curves.offset == 0, curves.q[:, 0], 1 - curves.survival(np.arange(len(data.ages)), np.ones(1))[:, 0])
    if (edge := (q <= 0) | (q >= 1)).any():
        cause = f"the table's rate at age {data.ages[edge][0]:g} is {q[edge][0]:g}, which cannot be tested"
        raise InputError(cause, "Leave that age out with --ages.")
    return _study(data, q, 0)
