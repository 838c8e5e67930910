"""What `check` and `explain` share: their options, the search for filings, and progress."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from lifecheck.basis import values
from lifecheck.basis.resolve import load
from lifecheck.checking.batch import find_targets, in_order, usable_cores, without_fragments
from lifecheck.checking.compare import TOLERANCE
from lifecheck.checking.verdict import COUNTS, Rules, Target, Verdict
from lifecheck.cli.options import option
from lifecheck.cli.progress import tracked
from lifecheck.errors import InputError, located
from lifecheck.reporting.result import Result

T = TypeVar("T")
AMBIGUOUS_TOLERANCE = 0.05


@dataclass
class MarketOptions:
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Filings, or folders to search for them.")]
    tolerance: Annotated[str | None, option("Allowed beyond the rounding; 0.1% by default.", "SHARE")] = None
    jobs: Annotated[int | None, option("Most processes to use; one a core by default.", "N")] = None
    allow: Annotated[list[Path] | None, option("Let filings name files under this folder. Repeatable.", "DIR")] = None


class Market:
    def __init__(self, options: MarketOptions, minimum: str | None = None) -> None:
        if options.jobs is not None and options.jobs < 1:
            raise InputError("--jobs must be at least 1", "Give a number of processes.")
        with located("--minimum"):
            self.rules = Rules(_tolerance(options.tolerance), None if minimum is None else load(minimum, []))
        self.jobs = options.jobs or usable_cores()
        self.targets, self.warnings, self.errors = find_targets(options.paths, options.allow or [])
        self.fragments: list[Target] = []
        if minimum is not None:
            self.targets, self.fragments = without_fragments(self.targets)
        if not self.targets:
            if self.errors:
                raise InputError(" ".join(self.errors).rstrip("."))
            mend = "A filing is a YAML file with a `filed` section; `lifecheck init DIR` writes one."
            raise InputError("there is nothing to check", mend, ", ".join(map(str, options.paths)))

    def each(self, work: Callable[[Target], T], label: str) -> Iterator[T]:
        return tracked(in_order(work, self.targets, self.jobs), len(self.targets), label)

    def fill(self, result: Result, verdicts: Sequence[Verdict]) -> None:
        """The summary, the warnings and the exit status."""
        checked = [verdict for verdict in verdicts if verdict.verdict != "skipped"]
        minimum = self.rules.minimum
        summary: dict[str, Any] = {key: sum(verdict.counts[key] for verdict in verdicts) for key in COUNTS}
        result.summary |= summary | {
            "filings": len(checked),
            "unreadable": sum(verdict.verdict == "unreadable" for verdict in verdicts),
            "skipped": len(verdicts) - len(checked),
            "tolerance": self.rules.tolerance,
            "minimum": minimum and minimum.describe() | {"year": minimum.spec.year},
        }
        result.context = {"filings": [verdict.describe() for verdict in sorted(verdicts, key=lambda v: v.rank)]}
        result.warnings += [*self.warnings, *(minimum.sources.warnings if minimum else ())]
        result.errors += self.errors
        for verdict in checked:
            whose = f"{verdict.filing}: " if len(checked) > 1 else ""
            result.warnings += [whose + text for text in dict.fromkeys(verdict.flags + verdict.warnings)]
            result.errors += [text if text.startswith(verdict.filing) else whose + text for text in verdict.errors]
        if not checked:
            result.errors.append(
                "there is nothing to check: no file has a `filed` section. Add one, or give --minimum."
            )
        result.finding = bool(summary["fail"] or summary["below_minimum"])


def _tolerance(text: str | None) -> float:
    if text is None:
        return TOLERANCE
    with located("--tolerance"):
        tolerance = values.share(text, "tolerance")
        if "%" not in text and tolerance >= AMBIGUOUS_TOLERANCE:
            raise InputError(f"{text} is ambiguous", f"Write {text}% for {text} per cent.")
    return tolerance
