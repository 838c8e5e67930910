"""A progress bar, on a terminal only."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")


def tracked(items: Iterable[T], total: int, label: str) -> Iterator[T]:
    if total < 2 or not sys.stderr.isatty():
        yield from items
        return
    from rich.console import Console
    from rich.progress import Progress

    # Refreshed from here, since a thread of its own would not be safe to fork.
    with Progress(console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False) as progress:
        task, shown = progress.add_task(label, total=total), 0.0
        for item in items:
            due = time.monotonic() - shown > 0.1
            progress.update(task, advance=1, refresh=due)
            shown = time.monotonic() if due else shown
            yield item
