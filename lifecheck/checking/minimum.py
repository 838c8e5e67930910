"""Testing rates against the basis that the regulator prescribes."""

from dataclasses import dataclass, replace

import numpy as np

from lifecheck.arrays import Bools, Floats
from lifecheck.basis.resolve import Basis
from lifecheck.checking.compare import Comparison, annuitants, as_filed, first_refusal
from lifecheck.errors import InputError, listing, quoted
from lifecheck.mortality.life import Blend, Mortality
from lifecheck.valuation.annuity import annuities
from lifecheck.valuation.contracts import Contracts


@dataclass(frozen=True, eq=False)
class Floor:
    rate: Floats  # the rate that the minimum basis gives, in the form in which rates were filed
    below: Bools
    warnings: list[str]


def prescribed_life(minimum: Basis, company: Basis, name: str, warnings: list[str]) -> Mortality:
    try:
        return minimum.life(name)
    except InputError:
        weights = company.about_lives[company.life_named(name)].get("blend")
        if weights is None:
            cause = f"the minimum basis {minimum.label} has no life for {quoted(name) if name else 'an unnamed life'}"
            raise InputError(cause, f"Name the lives alike; it has {listing(minimum.lives)}.", company.label) from None
    warnings.append(f"The minimum basis has no life {quoted(name)}, so it is blended with the filing's own weights.")
    return Blend(tuple((w, prescribed_life(minimum, company, part, warnings)) for part, w in weights.items() if w))


def prescribed_terms(minimum: Basis, company: Basis, contracts: Contracts, warnings: list[str]) -> Contracts:
    """The filing's interest and year apply unless the minimum basis states its own."""
    if minimum.spec.interest is not None:
        contracts = contracts.with_terms(interest=minimum.terms.get("interest", np.nan))
    if minimum.spec.year is not None:
        return contracts.with_terms(year=minimum.spec.year)
    if minimum.improves:
        minimum.refuse_baseless(contracts.year)
        if company.spec.year is None and (contracts.year == company.year).any() and minimum.year:
            year = company.year or minimum.year
            warnings.append(f"No `year` is stated, so the minimum basis is taken for {year:g}. State `year` in either.")
    return contracts


def floor_of(comparison: Comparison, minimum: Basis, tolerance: float) -> Floor:
    filing, company, warnings = comparison.filing, comparison.basis, list[str]()
    lives = annuitants(filing, lambda name: prescribed_life(minimum, company, name, warnings))
    contracts, curve = (
        prescribed_terms(minimum, company, comparison.contracts, warnings),
        minimum.curve or company.curve,
    )
    try:
        value = annuities(contracts, lives, curve)
    except InputError as error:
        found = first_refusal(filing, contracts, lives, curve, error)
        raise InputError(f"on the minimum basis, {found.cause}", found.mend, found.place) from None
    rate = as_filed(
        filing, [replace(quote, loading=0.0, premium_charge=0.0) for quote in comparison.quotes], value, contracts
    )
    low, high = comparison.middle - comparison.unit / 2, comparison.middle + comparison.unit / 2
    below = np.where(comparison.income, low > rate * (1 + tolerance + 1e-12), high * (1 + tolerance + 1e-12) < rate)
    return Floor(rate, below, list(dict.fromkeys(warnings)))
