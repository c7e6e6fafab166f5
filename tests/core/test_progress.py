"""A loop's progress."""

from surveil.core.progress import reporting, staged


def test_an_item_counts_once_the_loop_has_finished_with_it():
    log = []
    for item in reporting("ab", 2, lambda *report: log.append(report)):
        log.append(item)
    assert log == ["a", (1, 2), "b", (2, 2)]
    assert list(reporting("ab", 2, None)) == ["a", "b"]


def test_each_item_has_an_equal_share():
    percents = []
    for _, advance in staged("ab", lambda done, total: percents.append(100 * done / total)):
        advance(1, 2)
        advance(2, 2)
    assert percents == [25, 50, 75, 100]
