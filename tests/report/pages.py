"""Reads the charts of an open report."""


def draw_all(page):
    """Draw every chart of the open deals, without scrolling to each."""
    page.wait_for_function("() => runsOf.size === document.querySelectorAll('.deal[open]').length")
    page.evaluate("() => openFigures().forEach(draw)")
    assert page.locator(".deal[open] figure:not(:has(.plot .trace))").count() == 0


def plots(page, selector, expression):
    return page.eval_on_selector_all(f"{selector} .plot", f"plots => plots.map(plot => {expression})")
