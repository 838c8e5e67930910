"""Longevity risk: entropy, and quantiles under uncertain improvement."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from lifecheck import limits
from lifecheck.arrays import Floats, error_pct, groups
from lifecheck.basis.resolve import Basis
from lifecheck.errors import InputError, counted, percent, quoted
from lifecheck.mortality.life import Life
from lifecheck.mortality.stochastic import Stochastic
from lifecheck.studies.request import Request, Study, keys_of, lives_of, rows_of
from lifecheck.studies.values import cautions
from lifecheck.valuation.annuity import annuities
from lifecheck.valuation.contracts import Contracts
from lifecheck.valuation.entropy import entropy, equivalent_shock, shocked_values
from lifecheck.valuation.quantiles import Uncertain, sample_quantiles
from lifecheck.valuation.sensitivity import MATERIAL_PCT

ENTROPY_AGES = (60, 70)
QUANTILE_AGES = range(40, 76, 5)


def entropy_study(
    basis: Basis, request: Request, shocks: Sequence[float], by_age: Floats | None, midpoint: bool
) -> Study:
    """With `by_age`, each row's shock is the uniform one that has the same effect."""
    c, lives, curve = request.contracts(basis, ENTROPY_AGES), lives_of(basis), basis.curve
    if c.has("status", "certain").any():
        raise InputError("an annuity with `status` certain does not depend on mortality", "Choose another status.")
    value = annuities(c, lives, curve)
    measure, keys = entropy(c, lives, curve, midpoint), keys_of(c, list(basis.lives), "life", "age", "year", "interest")
    keys |= keys_of(c, list(basis.lives), "second_life", "second_age", "status") if c.two_lives.any() else {}
    study = Study([], cautions(basis, c, value, "annuity"), {"method": "midpoint" if midpoint else "exact"})
    study.summary["shock_by_age"] = None if by_age is None else by_age.tolist()
    for given in [np.array([shock]) for shock in shocks] if by_age is None else [by_age]:
        shock = np.repeat(given, len(c)) if by_age is None else equivalent_shock(c, lives, curve, by_age)
        approx, exact = value * (1 - measure * shock), shocked_values(c, lives, curve, given)
        found = {"entropy": measure, "value": value, "shock": shock, "approx": approx, "exact": exact}
        study.rows += rows_of(keys | found | {"error_pct": error_pct(approx, exact)})
    return study


@dataclass(frozen=True)
class Simulation:
    count: int
    seed: int
    watch: Callable[[Iterator[Floats], int], Iterator[Floats]]  # given the chunks, and how many there are


def _uncertain(basis: Basis, contracts: Contracts) -> Uncertain:
    name = list(basis.lives)[contracts.life[0]]
    life, whose = basis.lives[name], f"the life {quoted(name)}" if name else basis.label
    if not isinstance(life, Life) and any(isinstance(part.improvement, Stochastic) for part in life.lives):
        raise InputError(
            f"{whose} is a blend, and how its parts' paths go together is not known", "Choose one with --life."
        )
    if not isinstance(life, Life) or not isinstance(life.improvement, Stochastic):
        mend = "Make a stochastic basis with `lifecheck fit-improvement`, or try --basis us-female."
        raise InputError(f"{whose} has no stochastic improvement, so its values have no spread", mend)
    return Uncertain(life, life.improvement, contracts, basis.curve)


def _measures(basis: Basis, request: Request, warnings: list[str]) -> tuple[Contracts, np.ndarray]:
    """The expectancies, then the annuities, and the name of each."""
    parts = {"expectancy": request.contracts(basis, QUANTILE_AGES, product=False)}
    annuity = request.contracts(basis, QUANTILE_AGES)
    if not annuity.has("status", "single").all():
        raise InputError("`quantiles` values annuities on one life", "Remove the second age and `status`.")
    if basis.curve is None and np.isnan(annuity.interest).any():
        warnings.append("No interest rate is given, so only life expectancies are shown. --interest adds annuities.")
    else:
        parts["annuity"] = annuity
    joined = Contracts.of(
        **{key: np.concatenate([getattr(part, key) for part in parts.values()]) for key in vars(annuity)}
    )
    return joined, np.repeat(list(parts), [len(part) for part in parts.values()])


def quantile_study(basis: Basis, request: Request, levels: Floats, simulation: Simulation) -> Study:
    study = Study([], summary={"simulations": simulation.count, "seed": simulation.seed})
    every, measures = _measures(basis, request, study.warnings)
    if len(every) * max(simulation.count, 20_000) > limits.SIMULATED_VALUES:
        cause = f"{len(every):,} values on {simulation.count:,} paths are past the limit of {limits.SIMULATED_VALUES:,}"
        raise InputError(cause, "Ask for fewer ages or simulations at a time.")
    for rows in groups(every.life):
        risk = _uncertain(basis, c := every.take(rows))
        study.warnings += cautions(basis, c, annuities(c, lives_of(basis), basis.curve), "value")
        used = risk.model.beta[max(0, min(int(c.age.min()) - risk.model.first_age, len(risk.model.beta) - 1)) :]
        if used.min() < 0 < used.max():
            study.warnings.append(
                "beta changes sign at these ages, so the comonotonic quantiles need not be conservative."
            )
        found = {"comonotonic": risk.comonotonic(levels), "first_order": _first_order(risk, levels, study.warnings)}
        found["simulated"], found["simulated_se"] = _simulated(risk, levels, simulation, study.warnings)
        found |= {
            f"{way}_error_pct": error_pct(found[way], found["simulated"]) for way in ("comonotonic", "first_order")
        }
        each = np.repeat(np.arange(len(c)), len(levels))
        keys, names = (
            keys_of(c.take(each), list(basis.lives), "life", "age", "year", "interest"),
            measures[rows][each].tolist(),
        )
        keys["interest"] = [
            rate if name == "annuity" else None for rate, name in zip(keys["interest"], names, strict=True)
        ]
        keys = {"life": keys.pop("life"), "measure": names, **keys, "level": np.tile(levels, len(c)).tolist()}
        study.rows += rows_of(keys | {key: column.reshape(-1) for key, column in found.items()})
    return study


def _first_order(risk: Uncertain, levels: Floats, warnings: list[str]) -> Floats:
    found, left_out = risk.first_order(levels)
    material = 100 * np.abs(left_out) > MATERIAL_PCT * found
    if material.any():
        most = float((100 * np.abs(left_out[material]) / found[material]).max())
        some = counted(int(material.sum()), "first-order quantile")
        warnings.append(f"kappa is so volatile that a second-order term is added to {some}; it is at most {most:.2f}%.")
    return found + left_out * material


def _simulated(risk: Uncertain, levels: Floats, simulation: Simulation, warnings: list[str]) -> tuple[Floats, Floats]:
    if not simulation.count:
        nothing = np.full((len(risk.contracts), len(levels)), np.nan)
        return nothing, nothing
    samples, done = np.empty((len(risk.contracts), simulation.count)), 0
    for chunk in simulation.watch(
        risk.simulated(simulation.count, simulation.seed), math.ceil(simulation.count / risk.paths_at_once)
    ):
        samples[:, done : done + chunk.shape[1]] = chunk
        done += chunk.shape[1]
    if (thin := levels[np.minimum(levels, 1 - levels) * simulation.count < 20]).size:
        warnings.append(
            f"Fewer than 20 paths lie beyond the {percent(thin[0])} level, so its simulated value is unreliable."
        )
    return sample_quantiles(samples, levels)
