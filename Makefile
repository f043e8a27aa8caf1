PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test setup sweep benchmark

demo: setup
	$(BIN)/grader demo reports/demo

test: setup
	sh scripts/system-packages.sh test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest -q -n auto

sweep: setup
	$(BIN)/python -m benchmarks.sweep

benchmark: setup .venv/nbgrader/installed
	$(BIN)/python -m benchmarks.speed --nbgrader .venv/nbgrader/bin/nbgrader

setup: .venv/installed
	@sh scripts/system-packages.sh pdf

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv || { sh scripts/system-packages.sh venv && $(PYTHON) -m venv .venv; }
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e ".[dev]"
	$(BIN)/python -m compileall -q grader
	touch $@

# The benchmark's yardstick, in an environment of its own.
.venv/nbgrader/installed:
	$(PYTHON) -m venv .venv/nbgrader
	.venv/nbgrader/bin/python -m pip install --quiet --disable-pip-version-check nbgrader==0.9.6 ipykernel
	touch $@
