"""The JSON Schemas are current, and agree with the loader about what a file may hold."""

import json
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from ruamel.yaml import YAML

from surveil.core.shipped import library_files, scenario_files
from surveil.readers.documents.read import read_document
from tools.schemas import file_schemas

FOLDER = Path(__file__).parents[3] / "schemas"


def errors(kind, text):
    schema = json.loads((FOLDER / f"{kind}.schema.json").read_text())
    values = json.loads(json.dumps(YAML(typ="safe").load(text), default=str))
    return [error.message for error in Draft202012Validator(schema).iter_errors(values)]


@pytest.mark.parametrize("name", file_schemas())
def test_schemas_are_current(name):
    written = json.loads((FOLDER / name).read_text())
    Draft202012Validator.check_schema(written)
    assert written == file_schemas()[name], "run: python -m tools.schemas schemas"


def test_shipped_files_are_valid():
    files = [("deal", file) for file in library_files().values()] + [
        ("scenario", file) for file in scenario_files().values()
    ]
    assert {file.name: found for kind, file in files if (found := errors(kind, file.read_text()))} == {}


def test_a_deal_without_a_template_needs_every_term():
    deal = read_document(library_files()["CAS-2014-C01"]).document()
    assert errors("deal", json.dumps(deal)) == []
    del deal["index"]["name"]
    assert errors("deal", json.dumps(deal)) == ["'name' is a required property"]


@pytest.mark.parametrize(
    ("kind", "text", "valid"),
    [
        ("scenario", "{$schema: x, cpr: 150 PSA, cdr: {csv: a.csv, rates: fraction}}", True),
        ("scenario", "lag_months: {lognormal: {mean_months: {csv: a.csv}, sd_months: 3}}", True),
        ("scenario", "cprr: 10", False),
        ("scenario", "cpr: {csv: a.csv, colum: x}", False),
        ("deal", "{template: a, index: {initial_pct: 3.5%}, tests: {ssra: null}}", True),
        ("deal", "{template: a, index: {initial: 3}}", False),
        ("deal", "{template: a, index: {initial_pct: 300}}", False),
        ("deal", "{template: a, cutoff_balance: 0}", False),
        ("deal", "{template: a, classes: [{name: A}, {note_balance: 1}]}", False),
    ],
)
def test_files_as_written(kind, text, valid):
    assert (errors(kind, text) == []) is valid
