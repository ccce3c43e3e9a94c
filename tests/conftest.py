from tests.pages import weasyprint_logs_nothing  # noqa: F401
