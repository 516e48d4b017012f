PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
LOWEST ?= .venv-lowest

.PHONY: demo test test-lowest lint bench

demo: .venv/installed
	$(BIN)/enrich demo --port $(PORT)

test: .venv/installed
	$(BIN)/pytest -n auto $(PYTEST_FLAGS)

# The same tests, with the lowest version of each dependency that pyproject.toml allows.
test-lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check uv
	$(LOWEST)/bin/uv pip compile --quiet --python $(LOWEST) --resolution lowest-direct \
		--extra cluster --extra suggest pyproject.toml --output-file $(LOWEST)/pins.txt
	$(LOWEST)/bin/uv pip install --quiet --python $(LOWEST) --constraint $(LOWEST)/pins.txt \
		--editable '.[dev]'
	$(LOWEST)/bin/pytest -n auto $(PYTEST_FLAGS)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed
	$(BIN)/python -m benchmarks

.venv/installed: pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@
