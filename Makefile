# Every target sets up what it needs in .venv. Choose the interpreter with `make PYTHON=python3.12 ...`.
PYTHON ?= python3
VENV ?= .venv
LOWEST_VENV ?= build/lowest
BIN := $(VENV)/bin
PIP := -m pip install --quiet --disable-pip-version-check --only-binary pyganak,pyapproxmc

.PHONY: demo install test test-slow lint test-lowest

# Exit code 3 says that a case ran out of time, as it may on a slow machine. The report shows which.
# The entrants are named so that the demo takes no longer where more solvers are installed.
demo: install
	$(BIN)/lfree check --out out/check || test $$? = 3
	$(BIN)/lfree generate demo --out out/suite
	$(BIN)/lfree compete out/suite --out out/competition --rank-by cpu --cpu-limit 3 --time-limit 15 \
		--solver auto --solver rc2 --solver cpsat --solver mip
	@echo
	@echo "Reductions against graph answers: out/check/report.html"
	@echo "A benchmark suite:                out/suite/manifest.json"
	@echo "A competition on that suite:      out/competition/report.html"

install: $(VENV)/.installed

test: lint
	$(BIN)/python -m pytest -n 2 -m "not slow"

test-slow: $(VENV)/.installed-dev
	$(BIN)/python -m pytest -n 2 -m slow

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

test-lowest: $(LOWEST_VENV)/.installed-lowest
	$(LOWEST_VENV)/bin/python -m pytest -n 2

%/bin/python:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Python 3.11 or later is needed: name one, as in make PYTHON=python3.12")'
	$(PYTHON) -m venv $* || { rm -f $@; exit 1; }
.PRECIOUS: %/bin/python

# No marker can say that the counters' wheels need glibc 2.34 or a recent macOS, hence the second attempt.
define install
	$(BIN)/python $(PIP) --editable '$(1)' || { \
		echo "Trying again without the counters pyganak and pyapproxmc." && \
		$(BIN)/python .ci/requirements.py --without-counters $(2) > $(VENV)/requirements.txt && \
		$(BIN)/python $(PIP) --requirement $(VENV)/requirements.txt && \
		$(BIN)/python $(PIP) --no-deps --editable . ; }
	@touch $@
endef

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(call install,.)

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/python
	$(call install,.[dev],--extras)
	@touch $(VENV)/.installed

$(LOWEST_VENV)/.installed-lowest: pyproject.toml | $(LOWEST_VENV)/bin/python
	$(LOWEST_VENV)/bin/python .ci/requirements.py --lowest --extras > $(LOWEST_VENV)/requirements.txt
	$(LOWEST_VENV)/bin/python $(PIP) --requirement $(LOWEST_VENV)/requirements.txt --editable .
	@touch $@
