import sys

from structdsl.cli.waiting import Ticker, crew_with
from structdsl.errors import SolverError, Source, Span, StructdslError
from structdsl.processes.progress import Stage
from tests.processes.jobs import act


def test_each_job_has_its_outcome_whatever_befalls_the_others(capsys):
    with crew_with(2) as crew:
        stuck, first, refused, dead, last = crew.outcomes(act, ["stick", "first", "refuse", "die", "last"], 2)
    assert (first, last) == ("first", "last")
    assert isinstance(stuck, SolverError)
    assert str(stuck).startswith("a.sd:2:1: error: ran out of time after 2 s while acting")
    assert "help: do less" in str(stuck)
    assert isinstance(refused, StructdslError) and not isinstance(refused, SolverError)
    assert "error: no" in str(refused)
    assert isinstance(dead, SolverError) and "ended unexpectedly" in str(dead)
    assert capsys.readouterr() == ("", "look out\n\n")


def waited(*times):
    ticker = Ticker()
    for seconds in times:
        ticker.waiting(Stage("working this out", Source("a.sd", ""), Span(7, 1, 7, 2)), seconds, 60)
    ticker.clear()


def test_a_log_hears_of_progress_now_and_then(capsys):
    waited(1, 14, 15, 16, 30)
    assert capsys.readouterr().err == "".join(
        f"[{n} s of 60] Still working this out (a.sd, line 7)\n" for n in (15, 30)
    )


def test_a_terminal_has_one_line_of_progress_that_is_wiped(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    waited(1, 3, 3.1)
    line = "[3 s of 60] Still working this out (a.sd, line 7)"
    assert capsys.readouterr().err == f"{line}\r{' ' * len(line)}\r"
