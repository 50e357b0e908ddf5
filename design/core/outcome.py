"""What the runner and an exchanger type give each other."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from pydantic import Field

from finbank.inputs.models import InputModel
from finbank.inputs.readings import Readings

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Cell = str | int | float | None


class DesignFile(InputModel):
    """The keys that every design file has."""

    version: Literal[1] = 1
    type: str
    name: str | None = Field(None, max_length=200, description="The data sheet's title")
    units: Literal["si", "us"] = Field(
        "si", description="Of the data sheet; JSON and CSV files are always SI"
    )


@dataclass(frozen=True)
class Context:
    folder: Path  # paths in the design file are relative to this
    surface_files: tuple[Path, ...] = ()


@dataclass(frozen=True)
class Table:
    """Floats are shown to four significant digits, None as a dash, and text as it is."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    verbatim: bool = False  # shown as it is, whatever the sheet's units


@dataclass(frozen=True)
class Plot:
    """`draw` fills an empty matplotlib figure of `size` inches."""

    title: str
    draw: Callable[["Figure"], None]
    note: str = ""
    size: tuple[float, float] = (8.0, 3.8)


@dataclass(frozen=True)
class Drawing:
    title: str
    svg: str


@dataclass(frozen=True)
class Notes:
    title: str
    items: Sequence[str]


Section = Table | Plot | Notes


@dataclass(frozen=True)
class Outcome:
    headline: str
    data: Mapping[str, Any]  # becomes design.json
    summary: Mapping[str, Cell]  # a row of sweep.csv; its first four numbers are plotted
    sections: Callable[[], Sequence[Section]]  # called only for the case that the sheet shows
    warnings: Sequence[str] = ()
    readings: Readings = field(default_factory=Readings)  # the runner fills these in
