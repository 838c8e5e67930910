"""The future lifetime: the survival-models chapter, section 1.12."""

from dataclasses import dataclass

import numpy as np

from lifecheck.arrays import Floats
from lifecheck.mortality.cohorts import Cohorts
from lifecheck.mortality.life import Mortality
from lifecheck.valuation.annuity import annuities, batches, slices
from lifecheck.valuation.contracts import Contracts
from lifecheck.valuation.payments import payments


def lifetimes(cohorts: Cohorts, curtate: bool = False) -> Contracts:
    """The annuities at no interest whose values are the expectations of life: (1.12.2) and (1.12.5)."""
    return Contracts.of(age=cohorts.age, year=cohorts.year, timing="arrears" if curtate else "continuous")


def expectancy(mortality: Mortality, cohorts: Cohorts, curtate: bool = False) -> Floats:
    return annuities(lifetimes(cohorts, curtate), [mortality])


@dataclass(frozen=True, eq=False)
class Lifetime:
    mean: Floats
    sd: Floats


def lifetime(mortality: Mortality, cohorts: Cohorts, curtate: bool = False) -> Lifetime:
    """The mean and standard deviation of the future lifetime: (1.12.3) and (1.12.6)."""
    mean = expectancy(mortality, cohorts, curtate)
    square = np.empty_like(mean)
    for rows, batch in batches(lifetimes(cohorts, curtate), [mortality], None):
        parts = (payments(batch.take(part)) for part in slices(batch))
        square[rows] = np.concatenate([(p.amount * p.if_alive * (2 * p.times - curtate)).sum(axis=1) for p in parts])
    return Lifetime(mean, np.sqrt(np.maximum(square - mean**2, 0.0)))
