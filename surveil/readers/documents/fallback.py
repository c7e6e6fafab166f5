"""Tells the user when something that they gave has selected another model than the default."""

from collections.abc import Sequence

from surveil.core.notes import FALLBACK_MODEL, Note
from surveil.core.phrases import Parameter, joined, phrase
from surveil.core.remarks import remark
from surveil.terms.scenario.models import DEFAULT_WITH_ECONOMY, ModelName
from surveil.terms.scenario.scenario import Scenario


def remark_on_fallback(
    because: Sequence[str | Parameter], model: ModelName, scenario: Scenario | None = None
) -> None:
    """Say that these arguments, or these keys of `scenario`, select `model`."""
    text = phrase(
        "{lead}{because} {selects} the {model} model. The default, {default}, has no use for {them}.",
        lead=f"In scenario {scenario.name}, " if scenario else "",
        because=joined(" and ", because),
        selects="selects" if len(because) == 1 else "select",
        model=model,
        default=DEFAULT_WITH_ECONOMY,
        them="it" if len(because) == 1 else "them",
    )
    remark(Note(FALLBACK_MODEL, text), about=(FALLBACK_MODEL, scenario and scenario.name))


def forget_fallback(scenario: Scenario) -> None:
    """Take back the remark on a scenario's keys, once something else has settled its model."""
    remark(None, about=(FALLBACK_MODEL, scenario.name))
