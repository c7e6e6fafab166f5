"""Reads an economy, as `economy_file` writes it."""

from itertools import islice

from pydantic import ValidationError

from surveil.core import limits
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.readers.documents.read import read_tree, terms_of
from surveil.readers.documents.respelling import validate_leniently
from surveil.readers.documents.validation import faults_of
from surveil.readers.raw.sources import Source
from surveil.terms.scenario.affine import AffineEconomy


def read_economy(source: Source) -> AffineEconomy:
    """Read a file or a mapping, or raise one InputError that holds each fault with its place."""
    tree, problems = read_tree(source)
    kind = str(tree.value.get("kind") or "economy").strip().lower()
    if kind != "economy" or not tree.value.keys() & (AffineEconomy.model_fields.keys() - {"format"}):
        raise InputError(tree.problem(("kind",), phrase("is not an economy; {@economy_file()} prints one")))
    try:
        economy = validate_leniently(AffineEconomy, terms_of(tree))
    except ValidationError as error:
        faults = islice(faults_of(error, AffineEconomy), limits.FAULTS)
        problems += [tree.fault(at, why) for at, why in faults]
    if problems:
        raise InputError(*sorted(problems, key=lambda fault: fault.line or 0))
    return economy
