from surveil.core.notes import ESTIMATE, START, Note, few_notes


def test_many_routine_notes_fold_but_a_warning_about_a_deal_never_does():
    starts = [Note(START, f"{deal} starts.", deal) for deal in "ABCD"]
    warnings = [Note(ESTIMATE, f"{deal} has a gap.", deal) for deal in "ABCD"]
    economies = [Note("economy", f"From {year}.") for year in (2020, 2021, 2020, 2022)]
    assert list(map(str, few_notes([*starts, *warnings, *economies]))) == [
        "A starts. Likewise for other deals.",
        *("A has a gap.", "B has a gap.", "C has a gap.", "D has a gap."),
        *("From 2020.", "From 2021.", "From 2022."),
    ]
