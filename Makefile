# Each target sets up all that it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin
ARGS ?= allocate examples/students.csv examples/projects.csv
TYPES := $(wildcard src/tiematch/*/*.pxd src/tiematch/*/*/*.pxd)

.PHONY: run quick test lint bench soak releases fuzz
.NOTPARALLEL:

run: .venv/has-run .venv/compiled
	@$(BIN)/tiematch $(ARGS)

quick: .venv/has-dev .venv/compiled
	$(BIN)/pytest -n auto -q -m "not slow"

test: .venv/has-dev .venv/compiled
	$(BIN)/pytest -n auto -q

lint: .venv/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict src
	$(BIN)/lint-imports

soak: .venv/has-dev .venv/compiled
	$(BIN)/python tests/soak.py $(CASES)

releases: .venv/has-dev .venv/compiled
	$(BIN)/python tests/releases.py $(CASES)

fuzz: .venv/has-dev .venv/compiled
	$(BIN)/python tests/fuzz.py $(MINUTES)

# matchingproblems pins a NumPy that is too old for OR-Tools, and runs without it.
bench: .venv/has-bench .venv/compiled
	$(BIN)/pip install --quiet --no-deps matchingproblems==1.2
	$(BIN)/python benchmarks/run.py $(PARTS)

# An editable install compiles once, and does not rebuild by itself.
.venv/compiled: $(TYPES) $(TYPES:.pxd=.py) setup.py
	$(BIN)/python setup.py --quiet build_ext --inplace
	touch $@

.venv/has-%: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --upgrade pip "setuptools>=77" "Cython>=3.1"
	$(BIN)/pip install --quiet --no-build-isolation --editable ".$(if $(filter run,$*),,[$*])"
	touch $@ .venv/compiled
