# The first Python on PATH that is 3.11 or newer.
PYTHON ?= $(shell for p in python3 python3.13 python3.12 python3.11 python; do \
	$$p -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$p && break; done)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: run test check generated benchmark

run: .venv/run
	$(BIN)/lifeshock $(ARGS)

# The tests start many processes, each of which would compile all that it imports.
# Three workers fill two cores, since those in a browser often wait.
test: .venv/dev
	PYTHONDONTWRITEBYTECODE= OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -q -n 3 --dist worksteal $(ARGS)

check: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

generated: .venv/dev
	$(BIN)/python -m tools.generate

benchmark: .venv/dev .venv/tools
	$(BIN)/python -m tools.benchmark $(ARGS)

$(BIN)/python:
	@test -n "$(PYTHON)" || { echo "Lifeshock needs Python 3.11 or newer on PATH."; exit 1; }
	$(PYTHON) -m venv .venv

.venv/run: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) -e .
	@touch $@

.venv/dev .venv/tools: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --no-compile -e '.[$(@F)]'
	@touch $@ .venv/run
