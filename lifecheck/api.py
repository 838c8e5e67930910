"""The public Python functions."""

import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifecheck.arrays import Floats, chunks, groups, kinds_of_text
from lifecheck.basis import values
from lifecheck.basis.document import Document, Place
from lifecheck.basis.resolve import PRODUCT_KEYS, Basis, load
from lifecheck.basis.terms import parse_term
from lifecheck.checking.compare import TOLERANCE
from lifecheck.checking.verdict import Rules, Target, check_one
from lifecheck.errors import InputError, ResultWarning
from lifecheck.studies.request import lives_of, rows_of
from lifecheck.studies.values import cautions
from lifecheck.valuation.annuity import annuities
from lifecheck.valuation.contracts import Contracts

Source = str | os.PathLike[str]
_TERMS = ("year", "interest", "life", "second_age", "second_life", *PRODUCT_KEYS)


def _warn(texts: Iterable[str]) -> None:
    for text in dict.fromkeys(texts):
        warnings.warn(text, ResultWarning, stacklevel=3)


def load_basis(source: Source | None = None, **keys: Any) -> Basis:
    """A basis to pass to the other functions: a bundled name or a YAML file, and any basis keys to lay over it."""
    keys = {key: os.fspath(value) if isinstance(value, os.PathLike) else value for key, value in keys.items()}
    basis = load(None if source is None else os.fspath(source), [Document.of(keys, Place("load_basis"))])
    _warn(basis.sources.warnings)
    return basis


def _contracts(basis: Basis, given: dict[str, Any]) -> tuple[Contracts, tuple[int, ...]]:
    stated = {key: _numbers(basis, key, np.asarray(value)) for key, value in given.items() if value is not None}
    if "life" not in stated and basis.lives:
        stated["life"] = _numbers(basis, "life", np.asarray(""))
    if "life" in stated and "second_age" in stated:
        stated.setdefault("second_life", stated["life"])
    return basis.contracts(stated), np.broadcast_shapes(*(column.shape for column in stated.values()))


def _numbers(basis: Basis, key: str, given: np.ndarray) -> Floats:
    named = key in ("life", "second_life", "timing", "method", "status")
    if given.dtype.kind in "iuf" and not named:
        if np.isnan(given).any() and key != "second_age":
            raise InputError(f"`{key}` holds NaN", "Give a number for every row.")
        if key == "guarantee" and (given < 0).any():
            raise InputError("`guarantee` is negative", "Give years.")
        if key in ("interest", "escalation") and given.size:
            values.rate(float(np.abs(given).max()), key)
        return given.astype(float, copy=False)
    texts, kind = kinds_of_text(given)
    lives = list(basis.lives)
    meanings = [lives.index(basis.life_named(text)) if "life" in key else parse_term(key, text) for text in texts]
    return np.array(meanings, float)[kind]


def _shaped(found: Floats, shape: tuple[int, ...]) -> Any:
    return found.reshape(shape) if shape else float(found[0])


def annuity(basis: Basis, age: ArrayLike, *, period: bool = False, warn: bool = True, **terms: Any) -> Any:
    """The value of 1 a year: a float, or an array of the shape to which the arguments broadcast.

    `terms` are year, interest, life, second_age, second_life and the keys of `annuity` in a basis file, which they
    override. `period` freezes mortality at the year. `warn=False` skips measuring the effect of the closing age.
    """
    if unknown := set(terms) - set(_TERMS):
        raise TypeError(f"annuity() got unknown terms: {', '.join(sorted(unknown))}")
    contracts, shape = _contracts(basis, {"age": age, **terms})
    basis = basis.frozen() if period else basis
    found = annuities(contracts, lives_of(basis), basis.curve)
    if warn and len(found):
        _warn(cautions(basis, contracts, found, "annuity"))
    return _shaped(found, shape)


def _lifetimes(basis: Basis, age: ArrayLike, life: Any, year: Any) -> tuple[Contracts, tuple[int, ...]]:
    contracts, shape = _contracts(basis, {"age": age, "life": life, "year": year, "status": "single"})
    return Contracts.of(age=contracts.age, year=contracts.year, life=contracts.life), shape


def expectancy(
    basis: Basis, age: ArrayLike, *, life: Any = None, year: Any = None, period: bool = False, curtate: bool = False
) -> Any:
    """The complete expectation of life, or the curtate one."""
    contracts, shape = _lifetimes(basis, age, life, year)
    contracts, basis = (
        contracts.with_terms(timing="arrears" if curtate else "continuous"),
        basis.frozen() if period else basis,
    )
    found = annuities(contracts, lives_of(basis))
    _warn(cautions(basis, contracts, found, "expectancy") if len(found) else [])
    return _shaped(found, shape)


def survival(
    basis: Basis, age: ArrayLike, years: ArrayLike, *, life: Any = None, year: Any = None, period: bool = False
) -> Any:
    """The chance of living `years` more. The difference between two of these is a deferred death probability."""
    span = np.asarray(years, float)
    if not ((span >= 0) & (span <= 1000)).all():
        raise InputError("`years` is out of range", "Give 0 to 1,000.")
    contracts, shape = _lifetimes(basis, np.asarray(age, float) + 0 * span, life, year)
    contracts.validate()
    lives, span = lives_of(basis.frozen() if period else basis), np.broadcast_to(span, shape).reshape(-1)
    found = np.empty(len(contracts))
    for group in groups(contracts.life) if len(contracts) else ():
        mortality = lives[contracts.life[group[0]]]
        for chunk in chunks(len(group), mortality.span(contracts.take(group).cohorts()), 2**18):
            rows = group[chunk]
            curves = mortality.curves(contracts.take(rows).cohorts())
            found[rows] = curves.survival(np.arange(len(rows)), span[rows, None])[:, 0]
    return _shaped(found, shape)


def check(
    path: Source, *, tolerance: float = TOLERANCE, minimum: Basis | None = None, allow: Iterable[Source] = ()
) -> dict[str, Any]:
    """Check one filing. The result is its entry in the `filings` of the JSON output, with its `rows`."""
    target = Target.alone(Path(path), map(Path, allow))
    checked = check_one(target, Rules(values.share(tolerance, "tolerance"), minimum))
    if checked.verdict.verdict in ("unreadable", "skipped"):
        raise InputError(next(iter(checked.verdict.errors), f"{path}: the file has no `filed` section").rstrip("."))
    return checked.verdict.describe() | {"rows": rows_of(checked.columns())}
