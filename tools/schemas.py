"""Writes the JSON Schemas of deal, scenario and state files: `python -m tools.schemas schemas`.

They describe the files as people write them, which allow more than the models that they become.
"""

import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from surveil.readers.deals.keys import CLASS_KEYS, DEAL_KEYS, POOL_KEYS, UNITS_OF, Key
from surveil.readers.deals.respell import CALL_DATES
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedState
from surveil.terms.scenario.scenario import Scenario

Schema = dict[str, Any]

_TEXT: Schema = {"type": "string"}
_WRITTEN_NUMBER: Schema = {"type": "string", "pattern": r"^[-+($ ]*[0-9.][0-9.,eE+ -]*[)% ]*$"}
_NAMES: Schema = {"anyOf": [_TEXT, {"type": "array", "items": _TEXT}]}
_FIGURE: Schema = {
    "description": "A figure, a date or a word as a term sheet prints it, such as 275.9m, SOFR + 130 or 2046-02.",
    "type": ["number", "string", "boolean", "null"],
}
_SUFFIXES = {"m": "_mm"}
_FILE_KEYS: Schema = {
    "$schema": _TEXT,
    "template": {
        "description": "Shipped templates or files that this one is laid over. Later ones win.",
        **_NAMES,
    },
}
_CSV_COLUMN: Schema = {
    "description": "A column of a CSV, Excel or Parquet table, with one value a month.",
    "type": "object",
    "properties": {
        "csv": _TEXT | {"description": "The table's path, from this file's folder."},
        "column": _TEXT | {"description": "The column's header. Default: the key that this stands under."},
        "date_order": {"enum": ["mdy", "dmy"]},
        "decimal": {"enum": ["point", "comma"]},
        "rates": {"enum": ["percent", "fraction"]},
        "sheet": _TEXT,
    },
    "required": ["csv"],
    "additionalProperties": False,
}
_CSV: Schema = {"$ref": "#/$defs/CsvColumn"}
_CURVE_TEXT: Schema = _TEXT | {"description": "`150 PSA`, a ramp `1:5, 24:20`, or pasted monthly values."}
_BOUNDS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "lt": "exclusiveMaximum"}


def file_schemas() -> dict[str, Schema]:
    """Return each schema under the name of its file."""
    deal, scenario = (_as_written(model.model_json_schema()) for model in (Deal, Scenario))
    scenario.pop("required")  # Only the name, which defaults to the file's.
    scenario["$defs"]["CsvColumn"] = _CSV_COLUMN
    default = scenario["$defs"]["CumulativeDefault"]["properties"]
    default["timing_pct"] = {"anyOf": [default["timing_pct"], _CSV]}
    deal["properties"]["as_copied"] = _TEXT | {
        "description": "Written by surveil, to tell what you change in a copy."
    }
    state = _as_written(ReportedState.model_json_schema()) | {"$defs": {}}
    state["properties"]["month"].pop("format")  # YYYY-MM is enough.
    schemas = {"deal": deal, "scenario": scenario, "state": state}
    files = {f"{kind}.schema.json": _with_templates(schema) for kind, schema in schemas.items()}
    return files | {"deal.schema.json": _with_term_sheets(files["deal.schema.json"])}


def _with_term_sheets(schema: Schema) -> Schema:
    """Check a file as a term sheet if it has a key that only those have, and else as a deal in full."""
    full = {key: schema.pop(key) for key in ("if", "then", "else")}
    definitions, terms = schema["$defs"], full["then"]["properties"]
    layer, pool = (definitions[name]["properties"] for name in ("LayerChanges", "PoolChanges"))
    of_class, of_pool = _spelt(CLASS_KEYS, layer), _spelt(POOL_KEYS, pool)
    row = {"$ref": "#/$defs/SheetClass"}
    stack = {"anyOf": [{"type": "array", "items": row}, {"type": "object", "additionalProperties": row}]}
    (of_stack,) = (key for key in DEAL_KEYS if key.usual == "classes")
    of_deal = _spelt(DEAL_KEYS, terms) | dict.fromkeys(of_stack.spellings, stack)
    of_deal |= {"index": {"anyOf": [terms["index"], _TEXT]}, "pool": {"anyOf": [_only(of_pool), _FIGURE]}}
    of_deal["calls"] = _only(
        definitions["CallsChanges"]["properties"] | dict.fromkeys(sorted(CALL_DATES), _TEXT)
    )
    definitions |= {"SheetClass": _only(of_class), "Figure": _FIGURE}

    def has_any(spelt: Schema, known: Iterable[str]) -> Schema:
        return {"type": "object", "not": {"propertyNames": {"not": {"enum": sorted(spelt.keys() - known)}}}}

    def holds(key: str, part: Schema) -> Schema:
        return {"required": [key], "properties": {key: part}}

    signs = [
        has_any(of_deal, terms),
        holds("classes", {"type": "array", "contains": has_any(of_class, layer)}),
        holds("pool", has_any(of_pool, pool)),
        holds("pool", {"required": ["wac_pct"], "not": {"required": ["rep_lines"]}}),
    ]
    return schema | {"if": {"anyOf": signs}, "then": _only(of_deal), "else": full}


def _spelt(keys: Iterable[Key], full: Schema) -> Schema:
    """Return the full form's properties, and one for each other spelling of a term sheet's keys."""
    spelt: Schema = {}
    for key in keys:
        units = ["", *(_SUFFIXES.get(unit, f"_{unit}") for unit in UNITS_OF.get(key.holds, ()))]
        value = _NAMES if key.holds == "names" else {"$ref": "#/$defs/Figure"}
        names = [spelling + unit for spelling in key.spellings for unit in units]
        # Even under a key of the full form, these may be written with a unit, as 22.8bn.
        has_unit = key.holds in ("money", "margin", "months")
        spelt |= {name: value for name in names if has_unit or name not in full}
    return full | spelt


def _only(properties: Schema) -> Schema:
    return {"type": "object", "properties": properties, "additionalProperties": False}


def _as_written(node: Any) -> Any:
    """Allow `$1,234.50` for a number, and text or a table's column for a curve."""
    if isinstance(node, list):
        return [_as_written(part) for part in node]
    if not isinstance(node, dict):
        return node
    # pydantic leaves a bound under its own name when it follows a validator.
    schema: Schema = {_BOUNDS.get(key) or key: _as_written(part) for key, part in node.items()}
    if "oneOf" in schema:
        forms = schema.pop("oneOf")
        schema["anyOf"] = [*forms, _CURVE_TEXT, _CSV] if {"$ref": "#/$defs/Ramp"} in forms else forms
    if schema.get("type") in ("number", "integer") and "const" not in schema:
        schema |= _WRITTEN_NUMBER | {"type": [schema["type"], "string"]}
    return schema


def _with_templates(schema: Schema) -> Schema:
    """Require keys only of a file without a template. With one, any key may be absent or null."""
    definitions = schema.pop("$defs")
    loose = {f"{name}Changes": _loosened(part) for name, part in definitions.items()}
    schema["properties"] = _FILE_KEYS | schema["properties"]
    body: Schema = {
        key: schema.pop(key) for key in ("properties", "required", "additionalProperties") if key in schema
    }
    branches = {"if": {"required": ["template"]}, "then": _loosened(body), "else": body}
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return dialect | schema | branches | {"$defs": definitions | loose}


def _loosened(schema: Schema) -> Schema:
    # A list replaces the template's whole, so `items` stay as strict as they are.
    loose = {key: part for key, part in schema.items() if key != "required"}
    if "$ref" in loose:
        loose["$ref"] += "Changes"
    if "anyOf" in loose:
        loose["anyOf"] = [_loosened(part) for part in loose["anyOf"]]
    if "properties" in loose:
        loose["properties"] = {key: _or_null(part) for key, part in loose["properties"].items()}
    if isinstance(loose.get("additionalProperties"), dict):
        loose["additionalProperties"] = _or_null(loose["additionalProperties"])
    return loose


def _or_null(schema: Schema) -> Schema:
    return {"anyOf": [_loosened(schema), {"type": "null"}]}


def write_schemas(folder: Path) -> None:
    """Write the schemas into a folder."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, schema in file_schemas().items():
        (folder / name).write_text(json.dumps(schema, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    write_schemas(Path(sys.argv[1] if len(sys.argv) > 1 else "schemas"))
