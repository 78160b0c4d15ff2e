# The README's commands. CMake does the work; where the libraries come from modules, use it directly.
BUILD ?= build

.PHONY: build demo test verify bench reference install package clean

build:
	@cmake/install-packages build
	@test -f $(BUILD)/CMakeCache.txt || cmake -S . -B $(BUILD) -G Ninja $(CMAKE_FLAGS)
	@cmake --build $(BUILD) --target talus_command --parallel $$(nproc)

demo: build
	$(BUILD)/talus run input/reservoir_bank/reservoir_bank.toml -n 2 -o $(BUILD)/demo.out

test verify: build
	@cmake/install-packages test $(if $(filter verify,$@),&& cmake/install-packages verify)
	@cmake -B $(BUILD) -S . -DTALUS_TESTS=ON --log-level=WARNING
	@cmake --build $(BUILD) --parallel $$(nproc)
	ctest --test-dir $(BUILD) --parallel $$(nproc) --output-on-failure $(if $(filter test,$@),--label-exclude long)
	$(if $(filter verify,$@),/usr/bin/python3 tests/verification/tabulate.py $(BUILD)/tests/findings docs/verification.md)

# Lets the command after it run if ONLY names that benchmark, or none.
when = $(if $(filter $(1),$(or $(ONLY),$(1))),,@: skips)
PYTHON = /usr/bin/python3 -B

bench: build
	@cmake --build $(BUILD) --target kernel traffic
	$(call when,race) cmake/install-packages bench
	$(call when,race) $(PYTHON) bench/race.py $(BUILD)/talus
	$(PYTHON) bench/run.py $(BUILD)/talus $(ONLY)
	$(call when,kernel) $(BUILD)/bench/kernel bench/footing.toml 0.3125 input/hillside/hillside.toml 10
	$(call when,projection) $(PYTHON) bench/projection.py $(BUILD)/talus $(BUILD)/bench/libtraffic.so
	$(call when,reservoirs) $(PYTHON) bench/reservoirs.py $(BUILD)/talus
	$(call when,decades) $(PYTHON) bench/decades.py $(BUILD)/talus
	$(call when,studies) $(PYTHON) bench/studies.py $(BUILD)/talus

reference: build
	$(BUILD)/talus reference > docs/case-reference.md

install: build
	cmake --install $(BUILD) $(if $(PREFIX),--prefix $(PREFIX))

package: build
	@cmake/install-packages package
	cd $(BUILD) && cpack -G DEB

clean:
	rm -rf $(BUILD)
