"""OpenFOAM dictionaries and fields. Plain entries and arrays go past foamlib, whose parser is slow."""

import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from foamlib import DimensionSet, FoamFile

from finbank.geometry.curves import Floats

_DIMENSIONS = {
    "U": (1, -1, 0),
    "p": (2, -2, 0),
    "k": (2, -2, 0),
    "epsilon": (2, -3, 0),
    "omega": (0, -1, 0),
    "nut": (2, -1, 0),
    "DT": (2, -1, 0),
    "DTideal": (2, -1, 0),
    "phi": (3, -1, 0),
    "T": (0, 0, 1),
    "Tideal": (0, 0, 1),
    "theta": (0, 0, 0),
    "solid": (0, 0, 0),
    "wallHeatFlux": (0, -3, 0),
}
_FIELD_KEYS = ("value", "inletValue", "refValue", "refGradient", "valueFraction", "jump")
_WORD = r"[A-Za-z]\w*(\(\w+\))?"
_PLAIN_WORDS = re.compile(rf'{_WORD}( {_WORD}| \d+(\.\d+)?)*|"[\w.;=]+"', re.ASCII)
_BINARY_CELLS = re.compile(rb"\ninternalField\s+nonuniform\s+List<(scalar|vector)>\s*(\d+)\s*\(")

# Without it, a build with 64-bit labels would read our bytes as its own.
ARCH = '"LSB;label=32;scalar=64"'


class Verbatim(str):
    """An entry that is in OpenFOAM's syntax already."""


def _header(path: Path, kind: str, encoding: str) -> dict[str, Any]:
    header = {"version": 2.0, "format": encoding, "class": kind, "object": path.name}
    return header | ({"arch": ARCH} if encoding == "binary" else {})


def _lines(entries: Mapping[str, Any], indent: str = "") -> list[str]:
    """foamlib writes a dictionary on one line; people edit these, so each entry gets its own."""
    lines = []
    for key, value in entries.items():
        if isinstance(value, Mapping):
            lines += [f"{indent}{key}", f"{indent}{{", *_lines(value, indent + "    "), f"{indent}}}"]
        elif isinstance(value, Verbatim):
            lines.append(f"{indent}{key} {value};")
        else:
            lines.append(f"{indent}{key}{_entry(value)}")
    return lines


def _entry(value: Any) -> str:
    """What follows a key."""
    if isinstance(value, bool):
        return " yes;" if value else " no;"
    if _is_plain(value):
        return f" {value};"
    if isinstance(value, list) and all(map(_is_plain, value)):
        return f" ({' '.join(map(str, value))});"
    if isinstance(value, DimensionSet):
        return f" [{' '.join(f'{power:g}' for power in value)}];"
    words = tuple(map(_word, value.split())) if isinstance(value, str) and " " in value else value
    return FoamFile.dumps({"entry": words}, ensure_header=False).decode().strip().removeprefix("entry")


def _is_plain(value: Any) -> bool:
    return type(value) in (int, float) or bool(isinstance(value, str) and _PLAIN_WORDS.fullmatch(value))


def _word(text: str) -> str | float:
    return float(text) if text[0].isdigit() else text


def write_dictionary(path: Path, entries: Mapping[str, Any]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(_lines({"FoamFile": _header(path, "dictionary", "ascii"), **entries})) + "\n")


def write_list(path: Path, kind: str, items: Mapping[str, Mapping[str, Any]]) -> None:
    header = _lines({"FoamFile": _header(path, kind, "ascii")})
    path.write_text("\n".join([*header, str(len(items)), "(", *_lines(items, "    "), ")"]) + "\n")


def write_binary(path: Path, kind: str, entries: Mapping[str | None, Any]) -> None:
    """The key None holds the file's array, or a tuple of them."""
    path.parent.mkdir(parents=True, exist_ok=True)
    named = {key: value for key, value in entries.items() if key is not None}
    lines = _lines({"FoamFile": _header(path, kind, "binary"), **named})
    arrays = entries.get(None, ())
    lists = [
        b"%d(%b)\n" % (len(array), np.asarray(array).tobytes())
        for array in (arrays if isinstance(arrays, tuple) else [arrays])
    ]
    path.write_bytes(b"".join(["\n".join([*lines, ""]).encode(), *lists]))


def write_field(path: Path, values: Any, boundary: Mapping[str, Mapping[str, Any]]) -> None:
    name = path.name.removesuffix("Mean")
    length, time, temperature = _DIMENSIONS[name]
    kind = {"U": "volVectorField", "phi": "surfaceScalarField"}.get(name, "volScalarField")
    dimensions = DimensionSet(
        mass=int(name == "wallHeatFlux"), length=length, time=time, temperature=temperature
    )
    rank = int(name == "U")
    patches = {
        patch: {key: _field(value, rank) if key in _FIELD_KEYS else value for key, value in entries.items()}
        for patch, entries in boundary.items()
    }
    entries = {"dimensions": dimensions, "internalField": _field(values, rank), "boundaryField": patches}
    if name == "phi":  # or decomposePar keeps a flux's sign where it turns the face round
        entries = {"oriented": "oriented", **entries}
    path.parent.mkdir(parents=True, exist_ok=True)
    lines = _lines({"FoamFile": _header(path, kind, "binary"), **entries})
    path.write_bytes("\n".join([*lines, ""]).encode("latin-1"))


def _field(values: Any, rank: int) -> Verbatim:
    """foamlib would take the scalars of a patch with 3, 6 or 9 faces for one vector or tensor."""
    array = np.asarray(values, dtype=float)
    if array.ndim == rank:
        numbers = " ".join(map(repr, array.ravel().tolist()))
        return Verbatim(f"uniform ({numbers})" if rank else f"uniform {numbers}")
    data = array.tobytes().decode("latin-1")
    return Verbatim(f"nonuniform List<{'vector' if rank else 'scalar'}> {len(array)}({data})")


def read_field(path: Path) -> dict[Any, Any]:
    loaded: Any = FoamFile.loads(path.read_bytes())
    return dict(loaded)


def read_cells(path: Path, count: int) -> Floats:
    """A field's cell values; OpenFOAM writes one value for a uniform field."""
    values = _binary_cells(path.read_bytes())
    if values is None:
        values = np.asarray(read_field(path)["internalField"], dtype=float)
    return np.broadcast_to(values, (count, 3) if path.name.startswith("U") else (count,)).copy()


def _binary_cells(data: bytes) -> Floats | None:
    """The usual case, without parsing the boundary. None leaves the file, and its faults, to foamlib."""
    found = _BINARY_CELLS.search(data, 0, 2000)
    if not found or not re.search(rb'format\s+binary;[^}]*"LSB;label=\d+;scalar=64"', data[: found.start()]):
        return None
    shape = (int(found[2]), 3) if found[1] == b"vector" else (int(found[2]),)
    end = found.end() + 8 * math.prod(shape)
    if data[end : end + 1] != b")":
        return None
    return np.frombuffer(data[found.end() : end], "<f8").reshape(shape)
