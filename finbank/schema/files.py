"""The schema of each kind of file."""

import importlib
import json

from finbank import __version__
from finbank.design.loading import TYPES
from finbank.inputs.models import InputModel
from finbank.schema.as_typed import Schema, definitions_of
from finbank.study.model import CASE_SECTIONS, Study
from finbank.study.sweeps import key_named

MARK = "Written by `finbank schema`"


def study_schema() -> Schema:
    sections = {model: section for section, model in CASE_SECTIONS.items()}
    # The models within a case's sections, such as a fluid's constants.
    _, of_a_case = definitions_of(list(sections), lambda model, name: False)

    def may_sweep(model: type[InputModel], name: str) -> bool:
        return (
            bool(key_named(f"{sections[model]}.{name}")) if model in sections else model.__name__ in of_a_case
        )

    (root, *names), definitions = definitions_of([Study, *sections], may_sweep)
    study = definitions.pop(root)
    required = {
        section: {"required": definitions[name].pop("required", [])}
        for section, name in zip(CASE_SECTIONS, names, strict=True)
    }
    # A table, a sample or a search may give the required keys.
    unless_swept = {
        "if": {"anyOf": [{"required": ["sweep"]}, {"required": ["optimise"]}]},
        "else": {"required": study.pop("required"), "properties": required},
    }
    return study | unless_swept | {"definitions": definitions}


def design_schema() -> Schema:
    models = [importlib.import_module(module).Design for module in TYPES.values()]
    names, definitions = definitions_of(models, lambda model, name: not (model in models and name == "type"))
    by_type = [
        {
            "if": {"properties": {"type": {"const": kind}}, "required": ["type"]},
            "then": {"$ref": f"#/definitions/{name}"},
        }
        for kind, name in zip(TYPES, names, strict=True)
    ]
    return {
        "type": "object",
        "properties": {"type": {"description": "The kind of exchanger", "enum": list(TYPES)}},
        "required": ["type"],
        "allOf": by_type,
        "definitions": definitions,
    }


SCHEMAS = {"study": study_schema, "design": design_schema}


def schema_text(kind: str) -> str:
    heading = {"$comment": f"{MARK} {__version__}", "$schema": "http://json-schema.org/draft-07/schema#"}
    return json.dumps(heading | SCHEMAS[kind]() | {"title": f"finbank {kind}"}, indent=1) + "\n"
