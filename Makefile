PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test pango

demo: pango
	$(BIN)/structdsl solve examples/beams/propped_cantilever.sd -o report.pdf

test: pango
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q -n auto

# Says how to get Pango where it is missing.
pango: .venv/installed
	@$(BIN)/python -m structdsl.render.pango

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[test]"
	touch $@
