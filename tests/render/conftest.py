import logging

import pytest


@pytest.fixture(autouse=True)
def weasyprint_logs_nothing(caplog):
    """WeasyPrint only logs a bad picture, font or style, and carries on."""
    yield
    records = [record for record in caplog.get_records("call") if record.name.startswith("weasyprint")]
    complaints = [record.getMessage() for record in records if record.levelno >= logging.WARNING]
    assert [message for message in complaints if "HarfBuzz-Subset" not in message] == []
