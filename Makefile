PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-slow lint schemas docs bench

demo: .venv/product
	$(BIN)/surveil demo

test: .venv/dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --dist loadfile -m 'not slow'

test-slow: .venv/dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto -m slow

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

schemas: .venv/product
	$(BIN)/python -m tools.schemas schemas

docs: .venv/product
	$(BIN)/python -m tools.reference commands api database parameters

bench: .venv/dev
	set -e; for script in benchmarks/[a-z]*.py; do $(BIN)/python $$script; done

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/product: pyproject.toml | $(BIN)/python
	@echo "Installing surveil into .venv (a minute or two, once)"
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@ .venv/product
