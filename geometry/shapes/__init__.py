"""Fin shapes, one file each. A file defines `SHAPE`, and its name is the value of `fin.shape`.

May import the bank, its curves, strips and bodies, and nothing of meshing.
"""

import importlib
import pkgutil

from finbank.geometry.bank import Bank, Column
from finbank.geometry.body import Across, Body
from finbank.geometry.shape import Key, Shape
from finbank.geometry.strip import Strip

DEFAULT_SHAPE = "woven"

SHAPES: dict[str, Shape] = {
    name: importlib.import_module(f"{__name__}.{name}").SHAPE
    for name in dict.fromkeys([DEFAULT_SHAPE, *(found.name for found in pkgutil.iter_modules(__path__))])
}
# Shapes may share a key, whose first declaration then holds.
SHAPE_KEYS: dict[str, Key] = {}
for _key in (key for shape in SHAPES.values() for key in shape.keys):
    SHAPE_KEYS.setdefault(_key.name, _key)


def shapes_with(key: str) -> list[str]:
    return [name for name, shape in SHAPES.items() if any(own.name == key for own in shape.keys)]


def strips_of(bank: Bank, column: Column) -> list[Strip]:
    return SHAPES[bank.fin.shape](bank, bank.fin, column) if bank.fin and column.count > 1 else []


def body_of(bank: Bank) -> Body | None:
    """None for a bank that one plane describes."""
    body = SHAPES[bank.fin.shape].body if bank.fin else None
    return body(bank, bank.fin) if body and bank.fin else None


def fins_across(bank: Bank) -> Across | None:
    return body if isinstance(body := body_of(bank), Across) else None


def lanes_are_joined(bank: Bank) -> bool:
    """Whether fluid can cross a column of tubes."""
    return all(strip.gap for strip in strips_of(bank, bank.columns[0]))
