PYTHON := .venv/bin/python
SOURCE := __init__.py core processing_provider plugin examples scripts benchmarks
# One worker a core. More threads for linear algebra would only contend with them.
PYTEST := OPENBLAS_NUM_THREADS=1 $(PYTHON) -m pytest -n auto --maxprocesses 8 --dist worksteal
export QT_QPA_PLATFORM := offscreen

.PHONY: demo test test-quick test-qgis340 test-qgis344 lint bench package wheel docs pictures models translations-update translations-compile

demo: .venv/ready
	$(PYTHON) -m scripts.demo demo

test: .venv/ready
	$(PYTEST)

test-quick: .venv/ready
	$(PYTEST) tests/core -m "not slow"

test-qgis340:
	scripts/test-in-chroot.sh trixie

test-qgis344:
	scripts/test-in-chroot.sh sid

# mypy and import-linter need the root, which is the package, to go by the package's name.
lint: .venv/ready
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	folder=$$(mktemp -d) && mkdir $$folder/mainstay && cp -r $(SOURCE) $$folder/mainstay && \
	(cd $$folder && "$(CURDIR)/$(PYTHON)" -m mypy --config-file "$(CURDIR)/pyproject.toml" mainstay && \
	"$(CURDIR)/.venv/bin/lint-imports" --no-cache --no-logo "$(CURDIR)/pyproject.toml"); \
	status=$$?; rm -rf $$folder; exit $$status
	$(PYTHON) -m bandit -q -r __init__.py core processing_provider plugin examples

# make bench DATA=folder [ONLY="sizing burst.real_leaks"]
DATA ?= data
bench: .venv/ready
	$(PYTHON) -m pip install -q --no-deps -r requirements-bench.txt
	$(PYTHON) -W ignore -m benchmarks "$(DATA)" $(ONLY)

package:
	python3 -m scripts.package

wheel: .venv/ready
	$(PYTHON) -m pip wheel -q --no-deps --wheel-dir dist .

docs: .venv/ready
	$(PYTHON) -m scripts.reference

pictures: .venv/ready
	$(PYTHON) -m scripts.pictures

models: .venv/ready
	$(PYTHON) -m scripts.make_models

translations-update:
	python3 -m scripts.translations

translations-compile: .venv/ready
	/usr/lib/qt5/bin/lrelease i18n/mainstay_zh_CN.ts

.venv/ready: scripts/setup.sh scripts/apt-packages.txt requirements-dev.txt pyproject.toml
	scripts/setup.sh
