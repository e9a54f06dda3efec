# Every target builds .venv on first use. Pass options as in: make verify ARGS="--profile smoke"
PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
OLDEST ?= .venv-oldest
CONDA ?= $(shell for name in micromamba mamba conda; do command -v $$name && break; done)

.PHONY: verify install test test-oldest test-conda mutants figures shipped docs

verify: $(INSTALLED)
	$(BIN)/l1dp verify $(ARGS)

install: $(INSTALLED)

test: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/snakefmt --check Snakefile experiments/rules
	$(BIN)/mypy
	OMP_NUM_THREADS=1 $(BIN)/python -m pytest --numprocesses 2 --dist loadfile $(ARGS)

# The tests with each requirement at its lowest version. Those releases have wheels for Python 3.11.
test-oldest: $(OLDEST)/.installed
	OMP_NUM_THREADS=1 $(OLDEST)/bin/python -m pytest --numprocesses 2 --dist loadfile $(ARGS)

# Builds environment.yml from nothing, and runs the smoke profile in it.
test-conda:
	@test -n "$(CONDA)" || { echo "make test-conda needs micromamba, mamba or conda" >&2; exit 2; }
	rm -rf .venv-conda results/conda
	"$(CONDA)" env create --yes --quiet --prefix ./.venv-conda --file environment.yml
	.venv-conda/bin/python -m pip install --quiet --no-deps .
	.venv-conda/bin/python -m pip check
	.venv-conda/bin/l1dp verify --profile smoke --out results/conda

# Plants bugs one at a time, to see that the tests or the verdicts catch each.
mutants: $(INSTALLED)
	OMP_NUM_THREADS=1 $(BIN)/python tests/mutants/plant.py $(ARGS)

# Measures the package's methods for `l1dp compare`, into l1dp/comparison/shipped.json.
shipped: $(INSTALLED)
	$(BIN)/python -m l1dp.comparison.ship

# Exit code 1 is a refutation, which is published like any other verdict.
# `shipped` comes last, since it rewrites a tracked file, and the run records a changed checkout.
figures: $(INSTALLED)
	$(BIN)/l1dp verify --profile full --out results/full $(ARGS) || test $$? -eq 1
	$(BIN)/python -m l1dp.report.publish results/full figures
	$(BIN)/python -m l1dp.report.docs
	$(MAKE) shipped

# The manual, from docs/, proofs/, the docstrings and the published run.
docs: $(INSTALLED)
	$(BIN)/python docs/generator/build.py site

$(BIN)/python $(OLDEST)/bin/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
	    { echo "l1dp needs Python 3.11 or later: try make PYTHON=python3.11" >&2; exit 2; }
	$(PYTHON) -m venv $(@:/bin/python=) || { rm -f $@; exit 2; }

$(INSTALLED): pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[data,docs,test]'
	touch $@

# Each "name>=version" in pyproject.toml becomes name==version, so that version must be a real release.
$(OLDEST)/.installed: pyproject.toml | $(OLDEST)/bin/python
	grep -oE '"[][A-Za-z0-9_.-]+>=[0-9.]+' pyproject.toml | sed 's/"//; s/\[.*]//; s/>/=/' > $(OLDEST)/lowest.txt
	$(OLDEST)/bin/python -m pip install --quiet --constraint $(OLDEST)/lowest.txt \
	    --editable '.[data,docs,test]'
	touch $@
