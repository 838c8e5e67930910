"""A law fitted to a table, or to a few given values."""

from typing import Any

import numpy as np

from lifecheck.arrays import Floats, error_pct
from lifecheck.errors import InputError
from lifecheck.fitting.laws import PARAMETERS, Given, fit_law
from lifecheck.mortality.cohorts import Cohorts
from lifecheck.mortality.fractional import hazard_of, q_of
from lifecheck.mortality.laws import Makeham
from lifecheck.mortality.life import Mortality
from lifecheck.studies.request import Study, rows_of

POOR_FIT_PCT = 25


def law_line(law: dict[str, Any]) -> str:
    """Ready for a basis file, at full enough precision to give the fitted values."""

    def text(value: Any) -> str:
        if isinstance(value, list):
            return f"[{', '.join(map(text, value))}]"
        return value if isinstance(value, str) else f"{value:.12g}"

    return "law: {" + ", ".join(f"{key}: {text(value)}" for key, value in law.items()) + "}"


def law_warnings(law: dict[str, Any]) -> list[str]:
    first = Makeham(law["A"], law["B"], law["c"]).first_age if law.get("name") == "makeham" else 0
    return (
        [f"The force of mortality is negative below age {first:.1f}: no younger life can be valued."] if first else []
    )


def table_values(mortality: Mortality, ages: Floats, year: float) -> Given:
    """The hazard over each year of age."""
    curves = mortality.period().ultimate().curves(Cohorts.of(ages, year))
    q = 1 - curves.survival(np.arange(len(ages)), np.ones(1))[:, 0]
    if (edge := (q <= 0) | (q >= 1)).any():
        raise InputError(
            f"q is {q[edge][0]:g} at age {ages[edge][0]:g}, which no law gives", "Leave that age out with --ages."
        )
    return Given(ages, np.ones(len(ages)), hazard_of(q))


def law_study(name: str, given: Given, as_q: bool) -> Study:
    law = fit_law(name, given)
    parameters, forces = {key: getattr(law, key) for key in PARAMETERS[name]}, given.span == 0

    def shown(values: Floats) -> Floats:
        return q_of(values) if as_q else np.where(forces, values, np.exp(-values))

    columns = {"given": shown(given.value), "fitted": shown(given.under(law))}
    columns["error_pct"] = error_pct(columns["fitted"], columns["given"])
    measures = ["qx" if as_q else "mu" if force else "survival" for force in forces]
    rows = rows_of({"measure": measures, "age": given.age, "years": np.where(forces, np.nan, given.span), **columns})
    stated, worst = {"name": name, **parameters}, float(np.abs(columns["error_pct"]).max())
    summary = {
        **parameters,
        "law": stated,
        "yaml": law_line(stated),
        "exact": len(rows) == len(parameters),
        "worst_error_pct": worst,
    }
    poor = [f"The law misses a value by {worst:.0f}%. It may not suit these ages."] * (worst > POOR_FIT_PCT)
    return Study(rows, law_warnings(stated) + poor, summary)
