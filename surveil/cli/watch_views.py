"""How `watch` reads in a terminal: a narrow table for each question, without those that have nothing to say."""

from collections.abc import Iterator

from surveil.cli.output import Frame, View

_KEYS = ["deal", "tranche", "scenario"]
_MONEY = ["face", "current_face", "market_value", "loss"]


def watch_views(frame: Frame) -> Iterator[View]:
    """Yield the ranking, and then the figures behind it."""
    deals = frame[frame["deal"].notna()].drop_duplicates("deal")
    yield from _ranking(frame)
    if len(tests := _tests_now(deals)):
        title = "Tests now (points of headroom; change on last month; trend a month over six):"
        yield View(tests, title, {"headroom": 5, "change": 4, "trend": 4})
    if len(changed := deals[deals["month"].notna()]):
        words = changed["changed"].mask(changed["rolled"], "estimated: " + changed["changed"])
        yield View(changed[["deal"]].assign(changed=words), "Since last month:")
    if len(ahead := frame[frame["projected"]]):
        names = {"months_to_serious_breach": "to_serious_breach", "serious_breach": "of_test", "dips": "dips"}
        names |= {"months_to_material_writedown": "to_writedown", "writedown_pct": "writedown_pct"}
        title = (
            "Months from here to a serious breach, and to a material write-down (blank: it does not happen):"
        )
        months = ahead[[*_KEYS, *names]].drop_duplicates().rename(columns=names)
        yield View(months, title, {"writedown_pct": 1})
    yield from _holdings(frame)


def _ranking(frame: Frame) -> Iterator[View]:
    """A line for each position, and only a count of the deals that there is nothing to say about."""
    positions = frame.drop_duplicates(["deal", "holding"])
    is_idle = positions["holding"].isna() & positions["concern"].isin(["not followed", "ended"])
    is_idle &= is_idle.sum() > 2
    shown = positions.loc[~is_idle, ["deal", "tranche", "concern", "reason"]]
    yield View(shown.dropna(axis="columns", how="all"))
    if is_idle.any():
        counts = positions.loc[is_idle, "status"].value_counts()
        words = {"no reports": "with no reported month or state", "ended": "that have ended"}
        idle = " and ".join(f"{count} {words[str(status)]}" for status, count in counts.items())
        yield View(shown[:0], f"Deals not shown: {idle}.")


def _holdings(frame: Frame) -> Iterator[View]:
    """Each holding's dollars, and each scenario's totals with a count of the holdings that they lack."""
    held = frame[frame["face"].notna()]
    if held.empty:
        return
    decimals = dict.fromkeys(_MONEY, 0)
    yield View(
        held[[*_KEYS, *_MONEY, "price", "yield_pct"]].dropna(axis="columns", how="all"), "Holdings:", decimals
    )
    if len(callable_early := held[held["call_date"].notna()]):
        yields = callable_early[[*_KEYS, "price", "yield_pct", "call_date", "call_yield_pct"]]
        yield View(yields, "Yields if the issuer calls when it first may:")
    given, ahead = frame["holding"].nunique(), held[held["projected"]]
    if given < 2 or ahead.empty:
        return
    by_scenario = ahead.groupby("scenario", sort=False)
    totals, title = by_scenario[_MONEY].sum(), "Totals:"
    if (ahead["price"].isna() & (ahead["current_face"] > 0)).any():
        totals = totals.drop(columns="market_value")
    if (missing := given - by_scenario["holding"].nunique()).any():
        totals["holdings_left_out"] = missing
        title = "Totals, INCOMPLETE (they leave out the holdings that the first table names by their lines):"
    yield View(totals.reset_index(), title, decimals)


def row_for_each_test(deals: Frame, keys: list[str], parts: tuple[str, ...]) -> Frame:
    """Turn each deal's columns of tests into rows, each led by the deal's `keys`."""
    import pandas as pd

    tests = [name.removesuffix("_headroom") for name in deals.columns if name.endswith("_headroom")]
    rows = [
        (*row[keys], test, *(row[f"{test}_{part}"] for part in parts))
        for _, row in deals.iterrows()
        for test in tests
        if pd.notna(row[f"{test}_status"])
    ]
    return pd.DataFrame(rows, columns=[*keys, "test", *parts])


def _tests_now(deals: Frame) -> Frame:
    """Give each test a row, and name the deal and month only on the first."""
    import pandas as pd

    status = deals["delinquency_status"].mask(deals["delinquency_floor"], "pass (floor)")
    deals = deals.assign(delinquency_status=status)
    for name in deals.columns[deals.columns.str.endswith("_headroom")].str.replace("_headroom", "_status"):
        deals[name] = deals[name].mask(deals["rolled"], deals[name] + " (estimated)")
    table = row_for_each_test(deals, ["deal", "month"], ("status", "headroom", "change", "trend"))
    table["month"] = pd.to_datetime(table["month"]).dt.strftime("%Y-%m").fillna("closing")
    table.loc[table["deal"].duplicated(), ["deal", "month"]] = ""
    return table
