# Each target sets up all that it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin
ARGS ?= solve examples/students.csv examples/projects.csv

.PHONY: run test lint bench kernels

run: .venv/has-build kernels
	@$(BIN)/tiematch $(ARGS)

test: .venv/has-dev kernels
	$(BIN)/pytest -n auto -q

lint: .venv/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict src
	$(BIN)/lint-imports

bench: .venv/has-bench kernels
	$(BIN)/python benchmarks/run.py $(PARTS)

# An editable install does not rebuild by itself.
kernels: | .venv/has-build
	$(BIN)/python setup.py --quiet build_ext --inplace

.venv/has-build: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --upgrade "setuptools>=77" "Cython>=3.1"
	$(BIN)/pip install --quiet --no-build-isolation --editable .
	touch $@

.venv/has-%: .venv/has-build
	$(BIN)/pip install --quiet --no-build-isolation --editable ".[$*]"
	touch $@
