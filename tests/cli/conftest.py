import pytest

from structdsl.processes.crew import Crew


@pytest.fixture
def in_one_process(monkeypatch):
    """Single jobs are done here, where a test's patches reach them and no worker has to start."""
    monkeypatch.setattr(Crew, "run", lambda _, work, argument: work(argument))
