"""The life table of a basis."""

import numpy as np

from lifecheck import limits
from lifecheck.basis.resolve import Basis
from lifecheck.basis.terms import shown_term
from lifecheck.mortality.cohorts import Cohorts
from lifecheck.studies.request import Request, Study, rows_of
from lifecheck.studies.values import cautions
from lifecheck.valuation.life_table import cohort_table, period_table, select_columns

LAW_AGES = 120  # how far a law with no closing age is listed


def table_study(basis: Basis, request: Request, cohort: float | None, radix: float, radix_age: float | None) -> Study:
    study = Study([])
    for name in request.life_names(basis):
        for year in request.years or [basis.year]:
            life, start = basis.lives[name], Request(ages=[cohort or 0], lives=[name], years=[year])
            contract = start.contracts(basis, (), product=False)
            closed = all(part.base.closing_age is not None for part in life.lives)
            whole = np.arange((limits.OLDEST_AGE if closed else LAW_AGES) + 1.0)
            if cohort is None:
                covered = whole[life.period().ultimate().covers(Cohorts.of(whole, year))]
                ages = np.array(request.ages) if request.ages else covered if len(covered) else whole
                first = float(covered[0] if len(covered) else ages[0]) if radix_age is None else radix_age
                columns = period_table(life, ages, year, radix, first)
                if any(part.base.select_years for part in life.lives):
                    columns |= select_columns(life, ages, year, radix, first)
                years = np.full(len(ages), year)
            else:
                alive = life.curves(contract.cohorts()).survival(np.zeros(1, int), whole)[0] > 0
                ages = (
                    np.array(request.ages)
                    if request.ages
                    else cohort + whole[alive & (cohort + whole <= max(whole[-1], cohort))]
                )
                columns = cohort_table(life, cohort, ages, year, radix, cohort if radix_age is None else radix_age)
                years = year + np.floor(ages - cohort) if year else np.zeros(len(ages))
                study.warnings += (
                    cautions(basis, contract, columns["ex"][:1], "expectancy") if ages[0] == cohort else []
                )
            keys = {"age": [shown_term("age", age) for age in ages], "year": [shown_term("year", one) for one in years]}
            study.rows += rows_of({"life": [name or None] * len(ages), **keys, **columns})
    return study
