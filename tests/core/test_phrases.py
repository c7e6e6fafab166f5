import pickle

from surveil.cli.spelling import on_command_line
from surveil.core.errors import InputError, Problem
from surveil.core.phrases import Parameter, call, joined, phrase, spelled

ADVICE = phrase(
    "{@fee_bp} needs {@table:cost}, not {given}; see {more} or {@tie_out()}",
    given="{@odd}",
    more=joined(
        " and ", [call("load", library=True), call("terms", "DEAL"), Parameter("premia", {"rates": 0})]
    ),
)
IN_PYTHON = (
    "`fee_bp` needs `table='cost'`, not {@odd}; see `load(library=True)` and `terms('DEAL')` and "
    "`premia={'rates': 0}` or `tie_out()`"
)
AS_FLAGS = (
    "--fee needs --table cost, not {@odd}; see `surveil load --library` and `surveil show DEAL --terms` and "
    "--premia rates=0 or `surveil tie-out`"
)


def test_each_front_end_spells_a_phrase_its_own_way_and_a_users_text_stays_as_it_is():
    with spelled(on_command_line):
        assert str(ADVICE) == f"{ADVICE}" == AS_FLAGS
    assert str(ADVICE) == ADVICE == IN_PYTHON


def test_a_fault_keeps_its_parameters_when_it_crosses_to_another_process():
    error = pickle.loads(pickle.dumps(InputError(ADVICE, Problem(ADVICE, "book.csv", 3))))
    assert [problem.parameters for problem in error.problems] == [["fee_bp", "table", "premia"]] * 2
    with spelled(on_command_line):
        assert str(error) == f"{AS_FLAGS}\nbook.csv:3: {AS_FLAGS}"
