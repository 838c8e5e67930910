"""The options that commands share. A parameter whose type is one of these classes stands for all of its fields."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass, is_dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, cast

import typer

from lifecheck.errors import located
from lifecheck.reporting.output import check_writable, emit
from lifecheck.reporting.result import Format, Result


def option(help: str, metavar: str | None = None, panel: str | None = None, *names: str) -> Any:
    return typer.Option(*names, help=help, metavar=metavar or "", rich_help_panel=panel, show_default=False)


Plot = Annotated[Path | None, option("Draw a picture: FILE.png or FILE.svg.", "FILE", "Output")]


def listed_option(text: str | None, name: str, parse: Callable[[str], Iterable[Any]]) -> list[Any]:
    with located(name):
        return [] if text is None else list(parse(text))


class Form(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"
    markdown = "markdown"


@dataclass
class Output:
    format: Annotated[Form | None, option("table, json, csv or markdown.", "FORM", "Output")] = None
    output: Annotated[Path | None, option("Write to this file; its ending sets the format.", "FILE", "Output")] = None

    def __post_init__(self) -> None:
        if self.output is not None:
            check_writable(self.output)

    @property
    def form(self) -> Format:
        implied = {".json": "json", ".csv": "csv", ".md": "markdown"}.get(
            self.output.suffix.lower() if self.output else ""
        )
        return cast(Format, str(self.format or implied or "table"))

    def finish(self, result: Result) -> None:
        emit(result, self.form, self.output)
        raise typer.Exit(result.exit_status)


def with_shared_options(command: Callable[..., None]) -> Callable[..., None]:
    parameters, bundles = list[inspect.Parameter](), {}
    for name, parameter in inspect.signature(command).parameters.items():
        if is_dataclass(parameter.annotation):
            bundles[name] = cast(type, parameter.annotation)
            parameters += inspect.signature(bundles[name]).parameters.values()
        else:
            parameters.append(parameter)

    def run(**given: Any) -> None:
        made = {name: kind(**{key: given.pop(key) for key in kind.__annotations__}) for name, kind in bundles.items()}
        command(**made, **given)

    run.__doc__ = command.__doc__
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    run.__signature__ = inspect.Signature([p.replace(kind=p.KEYWORD_ONLY) for p in parameters])  # type: ignore[attr-defined]
    return run
