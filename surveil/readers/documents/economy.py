"""Reads an economy file, as `surveil estimate --as-file` writes it."""

from itertools import islice
from pathlib import Path

from pydantic import ValidationError

from surveil.core import limits
from surveil.core.errors import InputError
from surveil.readers.documents.respelling import validate_leniently
from surveil.readers.documents.validation import faults_of, spell
from surveil.readers.documents.yaml_tree import read_tree
from surveil.terms.scenario.affine import AffineEconomy


def read_economy(path: Path) -> AffineEconomy:
    """Read the file, or raise one InputError that holds each fault with its line."""
    tree, problems = read_tree(path)
    values = {key: value for key, value in tree.value.items() if key != "$schema"}
    kind = str(values.pop("kind", None) or "economy").strip().lower()
    if kind != "economy" or not values.keys() & AffineEconomy.model_fields.keys() - {"format"}:
        raise InputError(
            tree.problem(("kind",), "is not an economy; `surveil estimate --as-file` prints one")
        )
    if (version := values.pop("format", None)) not in (None, "1", "1.0"):
        raise InputError(tree.problem(("format",), f"format {version} is unknown here; upgrade surveil"))
    try:
        economy = validate_leniently(AffineEconomy, values)
    except ValidationError as error:
        faults = islice(faults_of(error, AffineEconomy), limits.FAULTS)
        problems += [tree.problem(at, f"{spell(at)}: {why}") for at, why in faults]
    if problems:
        raise InputError(*sorted(problems, key=lambda fault: fault.line or 0))
    return economy
