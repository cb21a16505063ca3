# The everyday commands. Each first installs what it lacks (see scripts/require.sh).
#
#   FILES="src/dd tests/c"   lint or format only these paths
#   PYTHON=path/to/python    use this interpreter and its packages instead of .venv
#   WERROR=ON                compiler warnings are errors
#   ARGS="--help"            arguments for a benchmark, or the targets to fuzz
#   SECONDS=300              how long to fuzz each target
#   ONLY=test_flow           the coverage of one C test program
#   GRAPHS=1000 SEED=0       how many graphs to soak with, and the seed of the first

PYTHON := .venv/bin/python
WERROR ?= OFF
SECONDS := 300
GRAPHS ?= 1000000
SEED ?= 0
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)

export PYTHON
# .venv is installed uncompiled, so without a cache every import of SciPy would take seconds.
unexport PYTHONDONTWRITEBYTECODE
export CMAKE_GENERATOR ?= Ninja
venv := $(if $(filter .venv/%,$(PYTHON)),.venv/installed)
interpreter = $(shell $(PYTHON) -c "import sys; print(sys.executable)")
require := scripts/require.sh
configure := cmake --log-level=WARNING -DBIMATCH_WERROR=$(WERROR)
compile := cmake --build
ctest := ctest --parallel $(JOBS) --output-on-failure --no-tests=error

.PHONY: all python demo test test-c test-sanitized test-python fuzz lint format bench bench-paper \
	bench-huge bench-rules bench-calls bench-capacities bench-reading bench-points \
	bench-cluster test-threads soak coverage clean
.NOTPARALLEL:

all:
	@$(require) build
	@$(configure) -B build
	@$(compile) build --parallel $(JOBS) --target bimatch_cli bimatch_shared bimatch_static

# The package, importable with PYTHONPATH=build/python.
python: $(venv)
	@$(require) build extension
	@$(configure) -B build -DBIMATCH_PYTHON=ON -DPython_EXECUTABLE="$(interpreter)"
	@$(compile) build --parallel $(JOBS) --target bimatch_cli bimatch_python

demo: all
	build/bimatch minimize examples/couriers.csv

test: test-c test-sanitized test-threads test-python

test-c:
	@$(require) build test
	@$(configure) -B build -DBIMATCH_TESTS=ON
	@$(compile) build --parallel $(JOBS)
	cd build && $(ctest)

test-sanitized:
	@$(require) build test
	@$(configure) -B build-asan -DBIMATCH_TESTS=ON -DBIMATCH_SANITIZE=address,undefined
	@$(compile) build-asan --parallel $(JOBS)
	cd build-asan && $(ctest)

test-threads:
	@$(require) build test
	@$(configure) -B build-tsan -DBIMATCH_TESTS=ON -DBIMATCH_SANITIZE=thread
	@$(compile) build-tsan --parallel $(JOBS) --target test_threads
	scripts/test-threads.sh build-tsan/test_threads

test-python: all python
	@$(require) test bench
	$(PYTHON) -m pytest --numprocesses $(JOBS) --maxprocesses 8 --dist loadfile

fuzz:
	@$(require) build test fuzz
	@CC=clang $(configure) -B build-fuzz -DBIMATCH_TESTS=ON -DBIMATCH_FUZZ=ON \
		-DBIMATCH_SANITIZE=address,undefined
	@$(compile) build-fuzz --parallel $(JOBS) --target fuzzers
	JOBS=$(JOBS) scripts/fuzz.sh $(SECONDS) $(ARGS)

soak:
	@$(require) build test
	@$(configure) -B build -DBIMATCH_TESTS=ON
	@$(compile) build --parallel $(JOBS) --target soak
	build/soak $(GRAPHS) $(SEED)

coverage: $(venv)
	@$(require) build test extension coverage
	JOBS=$(JOBS) scripts/coverage.sh $(ONLY)

lint: $(venv)
	@$(require) build test extension lint
	@scripts/lint.sh check $(FILES)

format: $(venv)
	@$(require) lint
	@scripts/lint.sh format $(FILES)

bench: python
	PYTHONPATH=bench:build/python $(PYTHON) -m speed $(ARGS)

bench-paper bench-huge bench-rules bench-capacities bench-points: bench-%: all $(venv)
	@$(require) bench
	$(PYTHON) bench/$*.py $(ARGS)

bench-calls bench-reading bench-cluster: bench-%: python
	PYTHONPATH=build/python $(PYTHON) bench/$*.py $(ARGS)

clean:
	rm -rf build build-asan build-tsan build-coverage build-fuzz build-lint

.venv/installed: scripts/requirements.txt
	@$(require) python
	python3 -m venv .venv
	.venv/bin/python -m pip install --quiet --disable-pip-version-check --no-compile -r $<
	@touch $@
