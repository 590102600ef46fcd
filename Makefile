# Short ways into the CMake build. `make demo` and `make test` first install what they lack.
#
#   make                   build whatever the installed libraries allow
#   make demo [MODEL=file] film the mannequin, or your own character
#   make test              build everything that the libraries allow, and run the tests
#   make coverage          measure which branches of the libraries the tests take
#   make faults [SEED=n]   plant 100 random faults in the libraries, and list those that no test catches
#   make test-models       run every command on every test model, under the sanitizers
#   make fuzz              fuzz each parser for FUZZ_SECONDS
#   make test-windows      test the libraries and the Direct3D 11 player under Wine
#   make test-macos        cross-compile for macOS on ARM
#   make test-slurm        render a movie on a one-node Slurm
#   make test-fresh        follow each way in of the README in a bare Debian, of SUITE if that is set
#   make install           install under PREFIX (/usr/local), staged in DESTDIR if that is set
#   make package           build the .deb and the source archive
#   make web               build the npm package and the page, with Emscripten
#   make serve             serve the page at ADDRESS (127.0.0.1:8000)
#   make python            build the Python package's wheel, with the headers of PYTHON
#   make pictures          make the pictures of the README and the docs
#   make clean

BUILD ?= build
JOBS ?= $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)
CMAKE_FLAGS ?=
PREFIX ?= /usr/local
PYTHON ?= python3
FUZZ_SECONDS ?= 60
SEED ?= 1
MODELS ?= /usr/share/assimp/models
ADDRESS ?= 127.0.0.1:8000

# The name reaches the recipe through the environment, so neither make nor the shell interprets it.
override MODEL := $(value MODEL)
export MODEL
MAKEOVERRIDES :=

# Configuring every time finds the libraries that have been installed since the last.
as_found = -DLIMBER_REQUIRE_ALL=OFF -DCMAKE_RULE_MESSAGES=ON
# A first demo does not wait for the other programs' libraries to be found, or start CMake for each
# file's line of progress.
quickly = $(if $(wildcard $(BUILD)/CMakeCache.txt),,-DLIMBER_FIRST_DEMO=ON -DCMAKE_RULE_MESSAGES=OFF)
# Tests have assertions and releases have none. The change compiles only the kernels, and the files
# that assert.
configure = cmake -S . -B "$(BUILD)" $(as_found) -DLIMBER_ASSERTIONS=OFF $(CMAKE_FLAGS)
configure_tests = cmake -S . -B "$(BUILD)" $(as_found) -DLIMBER_ASSERTIONS=ON $(CMAKE_FLAGS)
compile = MAKEFLAGS=--no-print-directory cmake --build "$(BUILD)" --parallel $(JOBS)
need_cmake = @command -v cmake >/dev/null || \
	{ echo "limber needs CMake; 'make demo' installs it." >&2; exit 1; }
# After `sudo make install` it belongs to root, and CMake could not write it again.
forget_manifest = @rm -f "$(BUILD)/install_manifest.txt"
limber = "$(BUILD)/bin/limber"

.PHONY: web serve python install package test-fresh test-macos
.PHONY: all renderer demo test coverage faults test-models fuzz test-windows test-slurm pictures clean
.NOTPARALLEL:

all:
	$(need_cmake)
	$(configure)
	$(compile)

# DESTDIR reaches CMake through the environment.
install:
	$(need_cmake)
	$(configure) -DCMAKE_INSTALL_PREFIX="$(PREFIX)"
	$(compile) --target limber_installed
	$(forget_manifest)
	cmake --install "$(BUILD)"

package:
	@tools/install-packages package
	$(configure) -DCMAKE_INSTALL_PREFIX=/usr
	$(compile) --target limber_installed
	$(forget_manifest)
	cd "$(BUILD)" && cpack && cpack --config CPackSourceConfig.cmake

renderer:
	@tools/install-packages $(if $(MODEL),formats,demo)
	$(configure) $(quickly)
	$(compile) --target limber_cli

demo: renderer
	$(limber) render -o "$(BUILD)/demo.mp4" $(if $(MODEL),-- "$$MODEL",--clip walk mannequin)
	@echo "The film is $(BUILD)/demo.mp4"

test:
	@tools/install-packages test
	$(configure_tests)
	$(compile)
	cd "$(BUILD)" && ctest --output-on-failure --parallel $(JOBS) --no-tests=error
	@cat "$(BUILD)/left-out.txt"

# Unoptimised, so that the branches are those of the source. Threads must not lose counts.
# Assertions are off, since each is a branch that no test can take.
coverage_flags = --coverage -O0 -fprofile-update=atomic
coverage: override BUILD := $(BUILD)-coverage
coverage:
	@tools/install-packages coverage
	$(configure) -DLIMBER_PROGRAMS=OFF -DLIMBER_REQUIRE_ALL=ON -DCMAKE_BUILD_TYPE=None \
		-DCMAKE_C_FLAGS='$(coverage_flags)' -DCMAKE_CXX_FLAGS='$(coverage_flags)'
	$(compile)
	tools/measure-coverage "$(BUILD)" $(JOBS)

faults: override BUILD := $(BUILD)-faults
faults:
	@tools/install-packages faults
	$(configure_tests) -G Ninja -DLIMBER_PROGRAMS=OFF -DLIMBER_SHARED=OFF -DLIMBER_WERROR=ON \
		-DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS='-O1 -g1' -DCMAKE_CXX_FLAGS=-O1
	$(compile)
	tools/plant-faults "$(BUILD)" --jobs $(JOBS) --seed $(SEED) $(FAULTS_FLAGS)

# -O1 compiles much faster than -O3, and keeps the reports readable.
sanitized = -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS='-O1 -g1' -DLIMBER_ASSERTIONS=ON \
	-DLIMBER_SANITIZE=address,undefined

test-models:
	@tools/install-packages test
	cmake -S . -B "$(BUILD)-models" $(sanitized) $(CMAKE_FLAGS)
	cmake --build "$(BUILD)-models" --parallel $(JOBS) --target limber_cli
	LIMBER_JOBS=$(JOBS) LIMBER_LOG="$(BUILD)-models/runs.tsv" \
	    tests/robustness/every-command "$(BUILD)-models/bin/limber" "$(MODELS)"

fuzz: renderer
	@tools/install-packages fuzz
	cmake -S . -B "$(BUILD)-fuzz" $(sanitized),fuzzer-no-link -DCMAKE_C_COMPILER=clang \
	    -DCMAKE_CXX_COMPILER=clang++ -DLIMBER_ASSIMP=OFF $(CMAKE_FLAGS)
	cmake --build "$(BUILD)-fuzz" --parallel $(JOBS) --target fuzzers
	tests/fuzz/run "$(BUILD)-fuzz" $(limber) $(FUZZ_SECONDS) $(PARSERS)

test-windows:
	@tools/install-packages windows
	$(configure_tests)
	tests/windows/run.sh "$(BUILD)"

test-macos:
	@tools/install-packages macos
	tests/macos/run "$(BUILD)"

test-slurm: renderer
	@tools/install-packages slurm
	tests/slurm/run "$(BUILD)"

test-fresh:
	@tools/install-packages fresh
	SUITE="$(SUITE)" tests/install/fresh $(GOALS)

web:
	@tools/install-packages web
	@command -v npm >/dev/null || tools/install-packages npm
	JOBS=$(JOBS) bindings/web/build "$(BUILD)/web" $(CMAKE_FLAGS)
	bindings/web/site/build "$(BUILD)/web"

serve: web
	bindings/web/site/serve "$(BUILD)/web/site" "$(ADDRESS)"

python:
	@tools/install-packages python
	$(configure) -DLIMBER_PYTHON="$(PYTHON)"
	$(compile) --target limber_python
	@rm -f "$(BUILD)"/python/limber-*.whl
	"$(PYTHON)" bindings/python/backend/limber_build.py "$(BUILD)" "$(BUILD)/python"

pictures:
	@tools/install-packages test
	$(configure)
	$(compile) --target draw_lesson make_bodies limber_cli limber_studio
	tools/make-pictures "$(BUILD)"

clean:
	if [ -f "$(BUILD)/CMakeCache.txt" ]; then rm -rf "$(BUILD)"; fi
