"""Warnings about a filing that its rates' agreement with the basis does not settle."""

import numpy as np

from lifecheck.arrays import Ints, is_constant, row_keys
from lifecheck.checking.compare import Comparison
from lifecheck.errors import counted, percent
from lifecheck.valuation import sensitivity

COARSE = 0.005  # a rounding allowance beyond this share of a rate makes the check weak


def _neighbours(comparison: Comparison, key: str) -> tuple[Ints, Ints, np.ndarray]:
    """Pairs of rates that differ in nothing but `key`, the lower first; and whether they are equal in that too."""
    columns = comparison.contracts.columns()
    along = columns.pop(key)
    pers = np.array([quote.per or 0 for quote in comparison.quotes])[comparison.filing.table]
    others = row_keys(pers, *columns.values())
    order = np.lexsort((along, others))
    paired = others[order[:-1]] == others[order[1:]]
    first, second = order[:-1][paired], order[1:][paired]
    return first, second, along[first] == along[second]


def pattern_flags(comparison: Comparison) -> list[str]:
    """Faults that show in the filed rates alone. A pattern that the basis itself gives, as in infancy, is no fault."""
    filing, flags = comparison.filing, []
    sign = np.where(comparison.income, 1.0, -1.0)
    filed, exact = sign * filing.rate, sign * comparison.exact  # the greater, the more income

    def flag(found: np.ndarray, first: Ints, second: Ints, fault: str) -> None:
        if found.any():
            one, other = (int(rows[found][0]) for rows in (first, second))
            more = f", and in {counted(int(found.sum()) - 1, 'more place')}" if found.sum() > 1 else ""
            rates = [f"{filing.rate[row]:.{filing.decimals[row]}f}" for row in (one, other)]
            flags.append(f"{fault}: {rates[0]} at {filing.place(one)}, then {rates[1]} at {filing.place(other)}{more}.")

    first, second, same = _neighbours(comparison, "age")
    flag(same, first, second, "A row is duplicated")
    flag(
        ~same & (filed[second] < filed[first]) & (exact[second] >= exact[first]), first, second, "Income falls with age"
    )
    if not is_constant(comparison.contracts.guarantee):
        first, second, same = _neighbours(comparison, "guarantee")
        flag(~same & (filed[second] > filed[first]), first, second, "A longer guarantee pays more")
    return flags


def cautions(comparison: Comparison) -> list[str]:
    """What makes the check weaker than it looks."""
    c, lives, basis, filing, found = comparison.contracts, comparison.lives, comparison.basis, comparison.filing, []
    allowance = comparison.unit / 2 / filing.rate
    if (allowance > COARSE).any():
        found.append(
            f"The check is weak for {counted(int((allowance > COARSE).sum()), 'rate')} printed so coarsely that "
            f"rounding hides an error of up to {percent(round(allowance.max(), 4))} "
            f"({filing.place(int(allowance.argmax()))})."
        )
    if any(quote.loading or quote.premium_charge for quote in comparison.quotes):
        found.append("The filing states a loading or a charge, and its rates are checked with that taken into account.")

    def describe(row: int) -> str:
        return f"the value of 1 a year at {filing.place(row)}"

    if any(life.base.closed_by_us for mortality in lives for life in mortality.lives):
        found += sensitivity.closing_warning(c, comparison.value, lives, basis.curve, describe)
    found += sensitivity.curve_warning(c, comparison.value, lives, basis.curve, describe)
    return found + [caution for life in lives for caution in life.cautions(c.cohorts())]
