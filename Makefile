# Every target sets up what it needs in .venv.
PYTHON ?= python3
DATA ?= ../shared/data
SUITE ?= bookworm
BIN := .venv/bin
NTFY_PATH := $(PATH):$(CURDIR)/.venv/ntfy/bin
# QUICK=1 leaves out what would take CI past half an hour.
ONLY := $(if $(QUICK),and not slow)

.PHONY: demo test lint test-bookworm test-data test-package test-soak test-bad-card test-browser test-push test-vm test-card deb card case bench bench-shoulder bench-families reference words models pictures clean

demo: .venv/.run
	@$(BIN)/armcoach demo

test: .venv/.dev
	OMP_NUM_THREADS=1 $(BIN)/pytest -q -n auto --dist worksteal

lint: .venv/.dev node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint
	shellcheck -x systemd/*.sh systemd/*/*.sh systemd/package/p[or]*

# Needs Python 3.11, as Bookworm has.
test-bookworm:
	$(PYTHON) -m venv .venv/bookworm
	.venv/bookworm/bin/pip install -q --disable-pip-version-check -c tests/bookworm.txt -e '.[dev]'
	.venv/bookworm/bin/pytest -q

test-data: .venv/.dev
	ARMCOACH_DATA=$(DATA) $(BIN)/pytest -q -m "data $(ONLY)"

test-package: .venv/.dev
	$(BIN)/pytest -q -m package

test-soak: .venv/.dev
	ARMCOACH_SOAK_HOURS=$(if $(QUICK),2,8) $(BIN)/pytest -q -m soak

# With mounts of its own, where the system allows that, it needs no root.
test-bad-card: .venv/.dev
	$$(unshare -rm true && echo unshare -rm) $(BIN)/pytest -q -m mounts

test-browser: .venv/.browser
	$(BIN)/pytest -q -m browser tests/browser

test-push: .venv/.dev
	@PATH="$(NTFY_PATH)" command -v ntfy >/dev/null || { echo "These tests need the ntfy server, 2.16 or later. Put it on PATH, or run: micromamba create -y -p .venv/ntfy -c conda-forge ntfy" >&2; exit 1; }
	@PATH="$(NTFY_PATH)" $(BIN)/pytest -q -m push tests/push

test-vm: .venv/.dev
	ARMCOACH_SUITE=$(SUITE) $(BIN)/pytest -q -m "vm $(ONLY)" tests/vm

test-card: .venv/.dev
	ARMCOACH_SUITE=$(SUITE) $(BIN)/pytest -q -m card tests/vm

# PAGE=https://... puts the coach page's address in the settings of new devices.
deb:
	rm -f build/armcoach_*.deb
	systemd/package/build.sh build

card:
	systemd/card/build.sh build/card

case: .venv/.case
	$(BIN)/python -m device.enclosure build/case docs/images

bench: .venv/.bench
	$(BIN)/armcoach bench
	$(BIN)/python -m tests.bench.peers $(DATA)
	$(BIN)/python -m tests.bench.scale
	$(BIN)/python -m tests.bench.reader
	$(BIN)/python -m tests.bench.arm

bench-shoulder: .venv/.run
	$(BIN)/python -m tests.bench.shoulder
	$(BIN)/python -m tests.bench.angles --data $(DATA)

bench-families: .venv/.dev
	$(BIN)/python -m tests.bench.edited $(DATA)
	$(BIN)/python -m tests.bench.families $(DATA)

reference: .venv/.dev
	$(BIN)/python -m models.synthetic.default_reference > .venv/default.toml
	mv .venv/default.toml models/throwing/steps/references/default.toml

words: .venv/.run
	$(BIN)/python -m device.phone.vocabulary

# pitches is for scoring only: its licence forbids shipping anything made from it.
COUNT_DATA := $(addprefix $(DATA)/,mpu6050_pitches gestures tennis lab everyday swimming sports exercises)
REHAB_DATA := $(addprefix $(DATA)/,exercises everyday daily_tasks gestures lab sports)
PAIRS := s01+s02 s03+s04 s05+s06 s07+s10 s08+s09
STEP_DATA := $(addprefix $(DATA)/,novices lab tennis shoulder daily_tasks)
# Scoring on people held out takes most of the time, so it is left to `make models SCORE=1`.
folds = --folds $(if $(SCORE),$(1),0)
models: .venv/.dev
	$(BIN)/armcoach train $(STEP_DATA) --mode coach $(call folds,4) --force -o models/trained/coach-default.npz
	$(BIN)/armcoach train $(REHAB_DATA) --test $(DATA)/shoulder --mode rehab --together $(PAIRS) $(call folds,5) --force -o models/trained/rehab-default.npz
	$(BIN)/armcoach train $(addprefix $(DATA)/,daily_tasks lab shoulder) --mode tasks $(call folds,8) --force -o models/trained/tasks-default.npz
	$(BIN)/armcoach train $(COUNT_DATA) --test $(DATA)/pitches $(call folds,5) --splits 3 --force -o models/trained/count-default.npz
	$(BIN)/armcoach train $(filter-out %/sports,$(COUNT_DATA)) --test $(DATA)/pitches $(call folds,5) --force -o models/trained/count-paper.npz --method paper

pictures: .venv/.browser
	$(BIN)/armcoach demo --gif docs/images/demo.gif
	$(BIN)/python -m tests.device.modes.gallery docs/images
	$(BIN)/python -m tests.browser.picture docs/images
	$(BIN)/pytest -q -m browser tests/browser/pictures_in_use.py

clean:
	rm -rf .venv node_modules build *.egg-info .*_cache

node_modules/.package-lock.json: package-lock.json
	npm ci --silent --no-audit --no-fund

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q --disable-pip-version-check -e .
	@touch $@

.venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q --disable-pip-version-check -e '.[$*]'
	@touch $@
