"""Writes the JSON Schemas of deal, scenario and state files: `python -m tools.schemas schemas`.

They describe the files as people write them, which allow more than the models that they become.
"""

import json
import sys
from pathlib import Path
from typing import Any

from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedState
from surveil.terms.scenario.scenario import Scenario

Schema = dict[str, Any]

_TEXT: Schema = {"type": "string"}
_WRITTEN_NUMBER: Schema = {"type": "string", "pattern": r"^[-+($ ]*[0-9.][0-9.,eE+ -]*[)% ]*$"}
_FILE_KEYS: Schema = {
    "$schema": _TEXT,
    "template": {
        "description": "Shipped templates or files that this one is laid over. Later ones win.",
        "anyOf": [_TEXT, {"type": "array", "items": _TEXT}],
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
    state = _as_written(ReportedState.model_json_schema()) | {"$defs": {}}
    state["properties"]["month"].pop("format")  # YYYY-MM is enough.
    schemas = {"deal": deal, "scenario": scenario, "state": state}
    return {f"{kind}.schema.json": _with_templates(schema) for kind, schema in schemas.items()}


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
