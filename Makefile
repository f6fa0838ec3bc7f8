# For Debian 12 and 13. Each target installs what it lacks, and says so: see scripts/setup.
SHELL := /bin/bash
TOOLS := $(shell source scripts/places.sh && echo "$$TOOLS")
BIN := $(TOOLS)/newest/bin
DEMO := build/demo

.PHONY: demo test test-other-freecad test-oldest test-shared test-install test-qt6 lint screenshots tools
.NOTPARALLEL:

# Build and analyse the example hall, and leave the document and pictures in build/demo.
demo:
	scripts/freecad system scripts/demo.py $(DEMO)
	@if [ -n "$${DISPLAY:-}" ]; then \
	    if command -v xdg-open >/dev/null; then for picture in $(DEMO)/*.png; do xdg-open "$$picture" & done; fi; \
	    scripts/freecad system --open $(DEMO)/hall.FCStd; \
	fi

# The solver on the newest libraries, then the workbench in this system's FreeCAD.
test: tools
	"$(BIN)/python" -m pytest -q
	scripts/freecad-test system -q

# The workbench in the FreeCAD that this system does not ship: 1.0 on Debian 12, and 0.20 on Debian 13.
test-other-freecad:
	source scripts/places.sh && choose_freecad system && \
	    scripts/freecad-test "$$([ "$$VERSION" = 1.0 ] && echo 0.20 || echo 1.0)" -q

# The solver on numpy 1.24, scipy 1.10, matplotlib 3.6 and ifcopenshell 0.8.5.
test-oldest:
	scripts/freecad 0.20 --python -m pytest -q -p no:cacheprovider

# The acceptance cases and the IFC files of ../shared, through the command line.
test-shared: tools
	@status=0; for check in ../shared/acceptance/check.py ../shared/ifc/check.py; do \
	    if [ ! -f $$check ]; then echo "Skipped $$check, which is not there."; continue; fi; \
	    echo $$check; STABILITY='"$(BIN)/python" -m stability_wb' "$(BIN)/python" $$check || status=1; \
	done; exit $$status

# The last commit as a wheel, from a git URL, and cloned into FreeCAD's Mod folder.
test-install: tools
	"$(BIN)/python" -m pytest -q tests/installation

# The widgets on Qt 6, which FreeCAD 1.1 has.
test-qt6: tools
	@scripts/setup qt6
	PYTHONPATH="$(TOOLS)/qt6/packages" "$(BIN)/python" -m pytest -q tests/qt6

# mypy cannot see that solver/ is imported as stability_wb.solver, so it reads a tree of links in that shape.
lint: tools
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	rm -rf build/typing/stability_wb && mkdir -p build/typing
	cp -rs "$(CURDIR)/stability_wb" build/typing/
	cp -rs "$(CURDIR)/solver" build/typing/stability_wb/
	cd build/typing && "$(BIN)/mypy" --config-file ../../pyproject.toml -p stability_wb

# The pictures of the manual.
screenshots:
	scripts/freecad 1.0 scripts/screenshots.py docs/images

tools:
	@scripts/setup newest
