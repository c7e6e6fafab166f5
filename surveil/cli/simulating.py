"""Options that the Monte Carlo commands share."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Option

PANEL, _WHERE = "Simulation", "Where to compute"

Paths = Annotated[int, Option(metavar="N", help="Simulated economies.", rich_help_panel=PANEL)]
Seed = Annotated[
    int, Option(metavar="N", help="The same seed gives the same numbers.", rich_help_panel=PANEL)
]
Threads = Annotated[
    int | None, Option(metavar="N", help="Default: one for each core.", rich_help_panel=_WHERE)
]
Premia = Annotated[
    list[str] | None,
    Option(metavar="RISK=FACTOR", help="Scale rates, credit or housing; 0 is off.", rich_help_panel=PANEL),
]


@dataclass(frozen=True)
class SimulationFlags:
    """How and where to simulate households. The fields are named as the API's arguments are."""

    loans: Annotated[int, Option(metavar="N", help="Households on each path.", rich_help_panel=PANEL)] = 1000
    seed: Seed = 1
    economy: Annotated[
        Path | None, Option(metavar="FILE", help="From `surveil estimate --as-file`.", rich_help_panel=PANEL)
    ] = None
    threads: Threads = None
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="A dask scheduler.", rich_help_panel=_WHERE)
    ] = None
