# `make help` lists the targets.

CARGO ?= cargo
PPPC ?= $(or $(CARGO_TARGET_DIR),target)/release/pppc
# `full` runs a manifest as it stands. Any other value names one of its profiles.
PROFILE ?= quick
# More flags for `pppc run`, such as ARGS="--threads 4 --max-time 1h".
ARGS ?=

# Thresholds come before cer-256, which reuses them.
PAPER := cer-64 scaling-64 thresholds-256 cer-256
STUDIES := readings-256 automorphisms-64 ceiling-64 constants-64 ablation-64 designs-256 \
	asymmetric-256 fallback-64 rival-factors-64 rivals-64 peers components fast \
	ber-128 ofec structures gldpc wirings deep shapes low-rates-128
TIMED := asymmetric-256 ceiling-64 fallback-64 rivals-64 ofec structures shapes
RESULTS := $(if $(filter full,$(PROFILE)),results,results/quick)
FLAGS := --results $(RESULTS) $(if $(filter full,$(PROFILE)),--reuse-verified,--profile $(PROFILE)) $(ARGS)

PYTHON ?= python3
VENV := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
TOOLS := .venv/tools-installed
# Linking with zig lets the wheel run on clusters whose glibc is older than this machine's.
WHEEL_FLAGS ?= $(if $(filter Linux,$(shell uname -s)),--zig --compatibility manylinux_2_28)

.PHONY: all build python wheel paper studies $(PAPER) $(STUDIES) hybrids timing compare slurm docs schema \
	test test-rust test-python test-tex lint bench help
.NOTPARALLEL:

all: $(PAPER) ## Build, and reproduce the paper's figures and tables quickly
	@echo "Done. The latest figure of each experiment, with report.md beside it:"
	@for name in $(PAPER); do ls $(RESULTS)/$$name/v*/figure.png | tail -n 1; done

build: ## Build target/release/pppc
	$(CARGO) build --release --locked -p pppc

$(TOOLS): crates/python/requirements-dev.txt
	$(PYTHON) -m venv .venv
	$(VENV)/python -m pip install --quiet --disable-pip-version-check -r $<
	touch $@

python: $(TOOLS) ## Build the Python package into .venv
	VIRTUAL_ENV="$(CURDIR)/.venv" $(VENV)/maturin develop --release

wheel: $(TOOLS) ## Build a wheel with the module and the command, in target/wheels
	PATH="$(CURDIR)/$(VENV):$$PATH" $(VENV)/maturin build --release --interpreter $(VENV)/python $(WHEEL_FLAGS)
	$(if $(WHEEL_FLAGS),$(VENV)/auditwheel show $(or $(CARGO_TARGET_DIR),target)/wheels/*manylinux*_2_28*.whl)

paper: ## Run the paper and the studies at full depth, taking over what verifies; resumes
	$(MAKE) all studies PROFILE=full

cer-64: ## The length-64 figure
scaling-64: ## The table of scaling factors
thresholds-256: ## The density-evolution thresholds
cer-256: ## The length-256 figure
$(PAPER): build
	$(PPPC) run experiments/$@.yaml $(FLAGS)

studies: $(STUDIES) hybrids ## All studies beyond the paper
readings-256: ## Study: other readings of the paper's density evolution
automorphisms-64: ## Study: an automorphism for each word
ceiling-64: ## Study: SO-SCL and OSD against exact MAP decoding
constants-64: ## Study: the best constant factors
ablation-64: ## Study: soft output against scaling
designs-256: ## Study: other codes of length 256
asymmetric-256: ## Study: strong rows and weak columns
fallback-64: ## Study: further attempts at a frame
rival-factors-64: ## Study: the best scaling of each decoder
rivals-64: ## Study: all decoders side by side
peers: ## Study: Chase and SOGRAND over their published curves
components: ## Study: PAC and polar codes over AFF3CT's curves
fast: ## Study: the loss of `implementation: fast`
ber-128: ## Study: a BER figure that finds its own points
ofec: ## Study: soft decoders of OFEC
structures: ## Study: one code as a product, a staircase and OFEC
gldpc: ## Study: a GLDPC code over its published curve
wirings: ## Study: a staircase, a zipper code and a higher-order staircase
deep: ## Study: optical codes down to a BER of 1e-15
shapes: ## Study: long rows against an LDPC code
low-rates-128: ## Study: where OSD stops working
$(STUDIES): build
	$(PPPC) run experiments/studies/$@.yaml $(FLAGS)

hybrids: python ## Study: decoding rules between hard and soft decisions; needs Python
	$(VENV)/pppc run experiments/studies/$@.yaml $(FLAGS)

timing: build ## Time the studies' frames on one thread, for `make docs`; needs a quiet machine
	for name in $(TIMED); do \
		$(PPPC) run experiments/studies/$$name.yaml --profile timing --threads 1 --fresh --out results/timing/$$name || exit; \
	done

compare: build ## Compare two results: make compare A=cer-64 B=quick/cer-64
	$(if $(and $(A),$(B)),,$(error Name both sides, as in: make compare A=cer-64 B=quick/cer-64))
	$(PPPC) compare "$(A)" "$(B)" $(ARGS)

MANIFEST ?= experiments/cer-256.yaml
SHARDS ?= 8
slurm: build ## Submit a job array and its merge: make slurm MANIFEST=... SHARDS=8 [OUT=...]
	PPPC="$(PPPC)" scripts/slurm-submit.sh "$(MANIFEST)" "$(SHARDS)" "$(OUT)" $(ARGS)

docs: ## Rewrite the tables in docs/ from the committed results
	$(CARGO) run --release --locked -p pppc --example doc-tables

schema: build ## Rewrite experiments/manifest.schema.json
	$(PPPC) schema > experiments/manifest.schema.json

test: test-rust test-python ## Run all tests that need no TeX

test-rust: ## Run the Rust tests, which need no Python
	$(CARGO) test --release --locked

test-python: python ## Run the Python tests
	$(VENV)/python -m pytest --quiet

test-tex: ## Compile every kind of figure and table; needs pdflatex with pgfplots
	$(CARGO) test --release --locked --test cli -- --ignored

lint: $(TOOLS) ## Check formatting, and run clippy, ruff and mypy
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	$(VENV)/ruff format --check
	$(VENV)/ruff check
	$(VENV)/mypy

bench: ## Benchmark kernels and whole frames
	$(CARGO) bench --locked -p pppc --bench speed

help: ## Show this list
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "  %-18s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)
	@echo "Figures use the quick profile; add PROFILE=full for the committed depth."
