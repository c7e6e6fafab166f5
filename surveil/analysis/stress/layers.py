"""The classes that a search for first losses looks at."""

from surveil.start import Start


def exposed_layers(start: Start) -> dict[str, list[int]]:
    """Return the layers of each outstanding class below the top and each exchangeable, offered first."""
    deal = start.deal
    layers = {layer.name: [n] for n, layer in enumerate(deal.classes) if n and start.state.balance[n].any()}
    for group in deal.exchangeable:
        layers[group.name] = [n for part in group.classes for n in layers.get(part, ())]
    return {name: layers[name] for name in (*deal.offered, *layers) if layers.get(name)}
