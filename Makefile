PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/uv pip install --quiet --python $(BIN)/python
SOURCE := $(wildcard wasteplan engine dashboard sample_data benchmarks)

# Where this is set, each of the tests' many processes would parse pandas and Streamlit again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test suite bounds kernels lint format samples benchmark browser clean

run: $(VENV)/.app
	$(BIN)/wasteplan $(ARGS)

test: $(VENV)/.dev
	@$(MAKE) --no-print-directory --jobs 2 suite $(if $(ARGS),,bounds)

# In the folders' order, the browser's long files come early, and no worker is left alone with one at the end.
suite: $(VENV)/.dev browser $(if $(ARGS),,kernels)
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder \
		-ra --durations 10 $(or $(ARGS),-m "not kernels")

# In one process, because most of its time is compiling, which each worker would repeat.
bounds: $(VENV)/.dev
	NUMBA_BOUNDSCHECK=1 $(BIN)/python -m pytest --quiet -m kernels

kernels: $(VENV)/.dev
	$(BIN)/python -m tests.support.precompile

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy $(SOURCE)
	$(BIN)/lint-imports

format: $(VENV)/.dev
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .

samples: $(VENV)/.app
	$(BIN)/python -m sample_data $(ARGS)

benchmark: $(VENV)/.benchmarks
	$(BIN)/python -m benchmarks $(ARGS)

browser:
	@sh tests/install-chromium.sh

clean:
	rm -rf $(VENV) build dist .mypy_cache .ruff_cache .pytest_cache .hypothesis .import_linter_cache

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Wasteplan needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv

# uv is much quicker, but only pip reads pip's own settings, such as a company's mirror.
$(VENV)/.app: pyproject.toml | $(BIN)/uv
	@echo "Installing Wasteplan into $(VENV)"
	$(INSTALL) --compile-bytecode --editable . || $(BIN)/python -m pip install --quiet --editable .
	@touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/uv
	@echo "Installing Wasteplan and its development tools into $(VENV)"
	$(INSTALL) --editable '.[dev]' || $(BIN)/python -m pip install --quiet --editable '.[dev]'
	@touch $@ $(VENV)/.app

$(VENV)/.benchmarks: pyproject.toml | $(BIN)/uv
	@echo "Installing Wasteplan and its peers into $(VENV)"
	$(INSTALL) --editable '.[benchmarks]' || $(BIN)/python -m pip install --quiet --editable '.[benchmarks]'
	@touch $@ $(VENV)/.app
