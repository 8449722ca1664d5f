PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench screenshot

run: .venv/has-run
	$(BIN)/ladderlab $(ARGS)

test: .venv/has-test
	$(BIN)/pytest -q -n auto $(ARGS)

lint: .venv/has-dev build/links/ladderlab
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy -p ladderlab.engine -p ladderlab.tui -p ladderlab.themes

bench: .venv/has-test
	$(BIN)/python tests/benchmarks/run.py $(ARGS)

screenshot: .venv/has-test
	$(BIN)/python tests/screenshot.py

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "ladderlab needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/has-run: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check -e .
	@touch $@

.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check -e '.[$*]'
	@touch $@

build/links/ladderlab:
	mkdir -p $@
	for part in engine tui themes; do ln -s ../../../$$part $@/$$part; done
