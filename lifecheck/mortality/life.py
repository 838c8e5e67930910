"""From base rates to survival curves: shift, improve, round, stress; and blends of lives."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from lifecheck.arrays import SNAP, Floats, Ints, round_half_up, split
from lifecheck.errors import InputError
from lifecheck.mortality.base import Base, BlendedBase, weighted_rates
from lifecheck.mortality.cohorts import Cohorts, ShiftSchedule
from lifecheck.mortality.curves import Assumed, Curves
from lifecheck.mortality.fractional import Fractional, hazard_of, q_of
from lifecheck.mortality.improvement import Improvement, OnForce, Projection
from lifecheck.mortality.law_shape import LawPath, LawShape
from lifecheck.mortality.laws import DeMoivre
from lifecheck.mortality.stochastic import Stochastic

LONGEST_RUN = 16_384  # years for which a law with no closing age is followed
NEGLIGIBLE = 1e-18  # the survival at which it is left


class Mortality(ABC):
    """Anything that gives survival curves."""

    @property
    @abstractmethod
    def lives(self) -> tuple["Life", ...]:
        """The plain lives of which it is made."""

    @abstractmethod
    def changed(self, change: Callable[["Life"], "Life"]) -> "Mortality":
        """The same, with `change` applied to each plain life."""

    @abstractmethod
    def rates(self, cohorts: Cohorts, k: Ints) -> Floats:
        """q for each cohort (rows) in its k-th year of age from now (columns)."""

    def period(self) -> "Mortality":
        """Rates frozen at each cohort's year."""
        return self.changed(lambda life: replace(life, cohort=False))

    def continued(self) -> "Mortality":
        return self.changed(lambda life: replace(life, base=life.base.continued()))

    def ultimate(self) -> "Mortality":
        return self.changed(lambda life: replace(life, base=life.base.ultimate()))

    def covers(self, cohorts: Cohorts) -> np.ndarray:
        """Which cohorts have a rate at their age, and can have reached it."""
        inside = np.all([life.starts_by(cohorts) for life in self.lives], axis=0)
        inside &= np.any([life.ends_after(cohorts) for life in self.lives], axis=0)
        with np.errstate(all="ignore"):
            q, offset = self.rates(cohorts, np.zeros(1, int))[:, 0], split(self.lives[0].table_age(cohorts))[1]
        return np.asarray(inside & ((q < 1) | ((q == 1) & ((offset == 0) | (self.lives[0].fractional == "udd")))))

    def span(self, cohorts: Cohorts) -> int:
        """The number of years of age that the longest-lived of the cohorts can enter."""
        spans = [life.closed_span(cohorts) for life in self.lives]
        if None not in spans:
            return max(1, *(span or 0 for span in spans))
        ends = [cohorts.age.argmin(), cohorts.age.argmax(), cohorts.year.argmin(), cohorts.year.argmax()]
        return int(self._open_rates(cohorts.take(np.array(ends))).shape[1])

    def _open_rates(self, cohorts: Cohorts) -> Floats:
        count = 256
        while True:
            with np.errstate(all="ignore"):
                q = self.rates(cohorts, np.arange(count))
            living = np.cumprod(1 - q, axis=1) > NEGLIGIBLE
            if not living[:, -1].any() or count >= LONGEST_RUN:
                q[:, 1:][np.isnan(q[:, 1:]) & (np.nancumprod(1 - q, axis=1)[:, :-1] <= NEGLIGIBLE)] = 1.0
                return q[:, : int(living.sum(axis=1).max()) + 4]
            count *= 4

    def curves(self, cohorts: Cohorts) -> Curves:
        """Survival curves, or a refusal that says which age or year is out of reach."""
        for life in self.lives:
            life.refuse_unless(life.starts_by(cohorts), cohorts)
        self.lives[0].refuse_unless(np.any([life.ends_after(cohorts) for life in self.lives], axis=0), cohorts)
        open_ended = any(life.base.closing_age is None for life in self.lives)
        with np.errstate(all="ignore"):
            q = self._open_rates(cohorts) if open_ended else self.rates(cohorts, np.arange(self.span(cohorts)))
            if np.isnan(q).any():
                row, k = np.argwhere(np.isnan(q))[0]
                for life in self.lives:
                    life.refuse_gap(cohorts.take(slice(row, row + 1)), int(k))
        q[:, -1] = 1.0
        curves = replace(self._shaped(cohorts, q), open_ended=open_ended)
        if not (curves.reached > 0).all():
            age = cohorts.age[np.argmin(curves.reached > 0)]
            raise InputError(f"nobody lives to age {age:g} on this basis", "Choose a younger age.")
        return curves

    def _shaped(self, cohorts: Cohorts, q: Floats) -> Curves:
        offset, *others = (split(life.table_age(cohorts))[1] for life in self.lives)
        if any(np.abs(other - offset).max() > SNAP for other in others):
            raise InputError("the blended lives' age shifts differ by part of a year", "Use whole-year differences.")
        shape = Assumed(self.lives[0].fractional, q)
        return Curves(q, offset, shape, previous_q=lambda: self.rates(cohorts, np.array([-1]))[:, 0])

    def cautions(self, cohorts: Cohorts) -> list[str]:
        """Warnings about rates that had to be assumed."""
        found = []
        for life in self.lives:
            first = getattr(life.improvement, "first_age", 0)
            if first and 0 <= life.table_age(cohorts).min() < first:
                found.append(f"The rates of improvement start at age {first}: the first is used below that.")
            if isinstance(life.improvement, Stochastic) and life.improvement.iota.any():
                last = life.improvement.first_birth_year + len(life.improvement.iota) - 1
                if (cohorts.year - split(life.table_age(cohorts))[0] > last).any():
                    found.append(
                        f"There is no cohort effect for births after {last}: their improvement is kappa's alone."
                    )
        return found


@dataclass(frozen=True, eq=False)
class Life(Mortality):
    base: Base | BlendedBase
    improvement: Improvement | None = None
    base_year: int = 0
    cohort: bool = True
    age_shift: float | ShiftSchedule = 0.0
    duration: int = 0  # whole years since selection
    fractional: Fractional = "udd"
    round_q: int | None = None
    stress: float = 0.0

    @property
    def lives(self) -> tuple["Life", ...]:
        return (self,)

    def changed(self, change: Callable[["Life"], "Life"]) -> "Life":
        return change(self)

    def table_age(self, cohorts: Cohorts) -> Floats:
        shift = self.age_shift
        return cohorts.age + (shift.shifts(cohorts) if isinstance(shift, ShiftSchedule) else shift)

    def starts_by(self, cohorts: Cohorts) -> np.ndarray:
        return (self.table_age(cohorts) + SNAP >= self.base.first_age) & (cohorts.age >= 0)

    def ends_after(self, cohorts: Cohorts) -> np.ndarray:
        closing = self.base.closing_age
        return self.table_age(cohorts) + SNAP < (np.inf if closing is None else closing + 1)

    def closed_span(self, cohorts: Cohorts) -> int | None:
        closing = self.base.closing_age
        return None if closing is None else closing - int(self.table_age(cohorts).min() + SNAP) + 1

    def _elapsed(self, cohorts: Cohorts) -> Ints:
        return (np.where(cohorts.year == 0, 0, cohorts.year - self.base_year)).astype(np.int64)

    def _law_path(self, cohorts: Cohorts) -> LawPath | None:
        if self.base.force_law is None:
            return None
        birthday, offset = split(self.table_age(cohorts))
        on_force = self.improvement if isinstance(self.improvement, OnForce) else None
        time = self._elapsed(cohorts) - offset * self.cohort
        return LawPath(self.base.force_law, on_force, birthday.astype(float), time, self.cohort)

    def rates(self, cohorts: Cohorts, k: Ints) -> Floats:
        age, duration = split(self.table_age(cohorts))[0][:, None] + k, self.duration + k
        q, closing = self.base.rates(age, duration), self.base.closing_age
        path = self._law_path(cohorts)
        if path is not None and path.improvement is not None:
            row, year = np.arange(len(age))[:, None], np.ones(1)
            plain = path.plain_hazard(row, k, year)  # keeps its digits where q has rounded to 1
            q = q_of(np.where(q == q_of(plain), plain, hazard_of(q)) * path.mean_factor(row, k, year))
        elif self.improvement is not None:
            elapsed = self._elapsed(cohorts)[:, None] + k * self.cohort
            at = Projection(age, elapsed, self.base_year, self.cohort, lambda x: self.base.rates(x, duration), closing)
            q = np.minimum(self.improvement.project(q, at), 1.0)
        if self.round_q is not None:
            q = round_half_up(q, self.round_q)
        if self.stress:
            q = np.minimum(q * (1 + self.stress), 1.0)
        return q if closing is None else np.where(age >= closing, 1.0, q)

    def _shaped(self, cohorts: Cohorts, q: Floats) -> Curves:
        path = self._law_path(cohorts)
        if path is None:
            return super()._shaped(cohorts, q)
        kinks = (path.law.omega % 1,) if isinstance(path.law, DeMoivre) else ()
        return Curves(q, split(self.table_age(cohorts))[1], LawShape(path, q, self.fractional), kinks=kinks)

    def refuse_unless(self, inside: np.ndarray, cohorts: Cohorts) -> None:
        if inside.all():
            return
        row = np.argmin(inside)
        age, shifted, base = cohorts.age[row], self.table_age(cohorts)[row], self.base
        asked = f"age {age:g}" + (f" (age {shifted:g} after age_shift)" if shifted != age else "")
        if base.force_law is not None and 0 <= shifted < base.first_age:
            cause = f"the law's force of mortality is negative below age {base.first_age:.1f}, so {asked} has no value"
            raise InputError(cause, "Choose older ages, or a law with A of at least -B.")
        ages = f"{base.first_age:g} " + ("upwards" if base.closing_age is None else f"to {base.closing_age}")
        mend = "Choose an age in that range" + (", or raise max_age." if shifted > base.first_age else ".")
        raise InputError(f"{asked} is outside {base.name}, which covers ages {ages}", mend)

    def refuse_gap(self, cohort: Cohorts, k: int) -> None:
        """Refuse if this life has no rate in year k, and say why."""
        if not np.isnan(self.rates(cohort, np.array([k]))).any():
            return
        age, duration = split(self.table_age(cohort))[0] + k, self.duration + k
        if self.base.closing_age is None and k > 200:
            raise InputError("lives never die out under this law and improvement", "Set max_age.")
        if self.improvement is not None and not np.isnan(self.base.rates(age, np.array([duration]))).any():
            cause = f"the rate at age {age[0]} cannot be projected: {self.improvement.reach}"
            raise InputError(cause, "Check base_year, year and the age.")
        if duration < self.base.select_years:
            cause = f"{self.base.name} has no select rate for year {duration + 1} of a life selected at age"
            raise InputError(f"{cause} {age[0] - duration}", "Choose another age, or set `select: false`.")
        raise InputError(f"{self.base.name} has no rate at age {age[0]}", "Choose an age that it covers.")


@dataclass(frozen=True, eq=False)
class Blend(Mortality):
    """A weighted mean of the projected rates of other lives."""

    parts: tuple[tuple[float, Mortality], ...]

    @property
    def lives(self) -> tuple[Life, ...]:
        return tuple(life for _, part in self.parts for life in part.lives)

    def changed(self, change: Callable[[Life], Life]) -> "Blend":
        return Blend(tuple((weight, part.changed(change)) for weight, part in self.parts))

    def rates(self, cohorts: Cohorts, k: Ints) -> Floats:
        return weighted_rates([(weight, part.rates(cohorts, k)) for weight, part in self.parts])
