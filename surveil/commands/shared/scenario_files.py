"""Writes a scenario that a fit has changed."""

from surveil.readers.documents.yaml_tree import to_yaml
from surveil.terms.scenario.scenario import Scenario


def scenario_file_text(scenario: Scenario, word: str) -> str:
    """Return a scenario as YAML, under a name that ends in `word`."""
    name = f"{scenario.name.removesuffix(f'-{word}')[:80]}-{word}"
    # The estimates are of one model, so the file names it.
    stated = scenario.replace(name=name, unnamed_model=False).model_dump(mode="json", exclude_defaults=True)
    return to_yaml({"kind": "scenario"} | stated)
