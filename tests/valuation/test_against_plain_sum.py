"""The engine against tests/plain.py, over seeded random combinations of every option."""

import random

import numpy as np
import pytest

import lifecheck
from tests import plain

LAWS = [
    {"name": "gompertz", "B": 5e-5, "c": 1.1},
    {"name": "makeham", "A": 0.00022, "B": 2.7e-6, "c": 1.124},
    {"name": "weibull", "c": 2.4795e-12, "delta": 6.128534},
    {"name": "logit", "coefficients": [-3.2, 4.5]},
]
SPLICE = [{"source": "elt15-male"}, {"source": "pa90-female", "from_age": 67}]


def some(rng, **choices):
    return {key: rng.choice(values) for key, values in choices.items() if rng.random() < 0.3}


def random_improvement(rng, model):
    if model in ("geometric", "odds", "exponential"):
        if rng.random() < 0.25:
            return {"model": model, "rate": rng.choice([0.01, -0.004])}
        scale = rng.choice(["g2-male", "g-female", "aa-male", "grid.csv"])
        return {"model": model, "scale": scale, **some(rng, share=[0.5], flat_from=[85, 97])}
    own = {"force": {"rate": 0.017}, "sithole": {"alpha": 0.05, "beta": 0.00045}, "age-shift": {"per_year": 0.05}}
    return {"model": model, **own.get(model, {})}


def random_life(rng, laws=True):
    if laws and rng.random() < 0.25:
        return {"law": rng.choice(LAWS), "max_age": rng.choice([100, 108]), **some(rng, multiplier=[0.8])}
    table = rng.choice(["elt15-female", "annuity2000-male", "iam2012-basic-female", "a1967-70", "a90-male", SPLICE])
    return {"table": table, **some(rng, multiplier=[0.7, 1.05], convert=["last-birthday"], max_age=[95, 104])}


def random_case(rng):
    schedule = {
        "by": rng.choice(["start-year", "birth-year"]),
        "before": 0,
        "steps": {"1950": -1, "2015": -2, "2030": -4},
    }
    shared = some(
        rng,
        age_shift=[-3, 2, -1.5, schedule],
        projection=["period"],
        round_q=[4, 6],
        stress=[-0.2, 0.1],
        select=[[0.5, 0.8]],
    )
    model = rng.choice(
        ["none", "force", "sithole", "age-shift", "cmi92", "geometric", "geometric", "odds", "exponential"]
    )
    at_base = rng.random() < 0.25
    lives = {name: random_life(rng, not at_base) | {"improvement": random_improvement(rng, model)} for name in "ab"}
    if not any("law" in life for life in lives.values()):
        shared |= some(rng, fractional=["constant-force", "balducci"])
    if all(life.get("table") in ("a1967-70", "a90-male") for life in lives.values()):
        shared["select"] = True
    shared |= some(rng, duration=[1]) if "select" in shared else {}
    terms = {"timing": rng.choice(["advance", "advance", "arrears", "arrears", "continuous"])}
    terms |= some(rng, method=["woolhouse", "woolhouse3"], defer=[5, 2.25], escalation=[0.03, -0.01], term=[12, 25])
    m = 1 if terms["timing"] == "continuous" else rng.choice([1, 2, 4, 12])
    terms |= {
        "frequency": m,
        "status": rng.choice(["single"] * 4 + ["joint", "last-survivor", "contingent", "reversionary"]),
    }
    terms |= some(rng, survivor_share=[0.5, 0.75]) if terms["status"] not in ("single", "joint") else {}
    interest = rng.choice([0.0, -0.01, 0.03, 0.07, None])
    if terms["status"] != "reversionary" and rng.random() < 0.6:
        guarantees = [10, 7.5 if m > 1 or terms["timing"] == "continuous" else 5]
        if terms["timing"] != "continuous" and interest not in (0.0, -0.01):
            guarantees += ["instalment-refund", *["cash-refund"] * ("survivor_share" not in terms)]
        terms["guarantee"] = rng.choice(guarantees)
    if rng.random() < 0.04:
        terms = {key: terms[key] for key in ("timing", "frequency", "defer", "escalation") if key in terms}
        terms |= {"status": "certain", "term": 15}
    if interest is None:
        interest = {"curve": "curve.csv", "interpolation": rng.choice(["log-linear", "linear"])}
        interest["beyond"] = rng.choice(["flat-spot", "flat-forward"])
    return shared, lives, at_base, interest, terms


@pytest.mark.parametrize("seed", range(300))
def test_engine_agrees_with_a_plain_sum(seed, write):
    write("grid.csv", plain.GRID), write("curve.csv", plain.CURVE)
    rng = random.Random(seed)
    shared, lives, at_base, interest, terms = random_case(rng)
    mix = {"blend": {"a": 0.3, "b": 0.7}, "blend_at": "base" if at_base else "projected"}
    basis = lifecheck.load_basis(
        base_year=2005, interest=interest, lives={**lives, "mix": mix}, annuity=terms, **shared
    )
    names = [rng.choice(["a", "b", "mix"]) for _ in range({"certain": 0, "single": 1}.get(terms["status"], 2))]
    ages = [[rng.randint(52, 76) + rng.choice([0, 0, 0.25, 0.6]) for _ in range(2)] for _ in range(2)]
    years = [rng.randint(1998, 2035) for _ in range(2)]
    second = {"second_life": names[1], "second_age": ages[1]} if len(names) == 2 else {}
    found = lifecheck.annuity(basis, ages[0], life=(names or ["a"])[0], year=years, warn=False, **second)

    for row in range(2):
        people = []
        for name, age in zip(names, ages, strict=False):
            parts = [
                (weight, shared | lives[part])
                for part, weight in (mix["blend"] if name == "mix" else {name: 1}).items()
            ]
            people.append(
                plain.Life(parts, at_base and name == "mix", age[row], years[row], 2005, terms.get("defer", 0))
            )
        assert found[row] == pytest.approx(plain.annuity(people, interest, terms), rel=1e-6), (shared, lives, terms)


@pytest.mark.parametrize("refund", ["instalment-refund", "cash-refund"])
@pytest.mark.parametrize("terms", [{}, {"escalation": 0.02, "defer": 3}, {"second_age": 61.5}, {"term": 12}])
def test_a_continuous_refund_is_the_limit_of_frequent_payments(refund, terms):
    basis = lifecheck.load_basis(table="annuity2000-male", interest="3%")

    def value(timing, frequency):
        return lifecheck.annuity(basis, 65, guarantee=refund, timing=timing, frequency=frequency, **terms)

    assert value("continuous", 1) == pytest.approx(2 * value("advance", 360) - value("advance", 180), rel=1e-6)


def test_a_value_does_not_depend_on_its_company():
    """Rows of every kind in one call, across several chunks, against the same rows one at a time."""
    rng, count = np.random.default_rng(1), 30_000
    basis = lifecheck.load_basis("iar2012")
    terms = {
        "age": rng.integers(40, 95, count) + rng.choice([0, 0, 0, 0.5], count),
        "life": rng.choice(["male", "female"], count),
        "year": rng.integers(2012, 2050, count),
        "interest": rng.uniform(0.005, 0.08, count),
        "timing": rng.choice(["advance", "arrears"], count),
        "frequency": rng.choice([1, 4], count),
        "defer": rng.choice([0, 0, 10], count),
        "guarantee": rng.choice(["0", "10", "cash-refund"], count),
        "second_age": rng.choice([np.nan, np.nan, 62], count),
    }
    together = lifecheck.annuity(basis, warn=False, **terms)
    for row in range(0, count, 300):
        alone = lifecheck.annuity(basis, warn=False, **{key: column[row] for key, column in terms.items()})
        assert together[row] == pytest.approx(alone, rel=1e-12)
