LINTER_VERSION := v2.15.0
APIDIFF_VERSION := v0.0.0-20261211212107-2c960c75c82f
TOOLS := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/dnacode
LINTER := $(TOOLS)/golangci-lint-$(LINTER_VERSION)/golangci-lint
APIDIFF := $(TOOLS)/apidiff-$(APIDIFF_VERSION)/apidiff
RELEASES := kernel/e2e/testdata/releases

# The packages that start goroutines. Their slow tests are in files built only without the race detector.
RACE_PACKAGES := ./cmd/dnacode ./dsl ./kernel ./kernel/socket ./engine/barcode/... ./engine/bound ./engine/clique ./engine/dna \
	./engine/parallel ./engine/search/methods ./engine/search/metropolis ./engine/study ./engine/sweep

export DNACODE_TEST_ALL := 1
export RAPID_SEED := 1

.PHONY: test lint tools bench docs

# Installing and linting run side by side, and the slowest package goes first.
test:
	$(MAKE) --no-print-directory -j2 tools lint api
	go test ./kernel/e2e ./...
	go test -race $(RACE_PACKAGES)

lint: $(LINTER)
	go vet ./...
	$(LINTER) run ./...

tools:
	.ci/install-tools

$(LINTER):
	GOBIN=$(dir $@) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINTER_VERSION)

$(APIDIFF):
	GOBIN=$(dir $@) go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

# api fails if a Go program written against a release would no longer build. The constants that state the version may move on.
.PHONY: api compatibility release-sample
api: $(APIDIFF)
	@for release in $(RELEASES)/*; do \
		changes=$$($(APIDIFF) -m -incompatible $$release/api.zip dnacode 2>&1) || { echo "$$changes"; exit 1; }; \
		if echo "$$changes" | grep -v -e '^$$' -e '^Ignoring internal' -e '\.Version: value changed' -e '\.Banner: value changed'; then \
			echo "These changes break programs written against $$(basename $$release)."; exit 1; \
		fi; \
	done

# make test leaves out the cells of released notebooks that today's still hold. This runs them all.
compatibility: api
	go test ./kernel/e2e -run TestReleased -every-cell

# Run this on the commit of a release, once engine.Version is raised, and commit the new folder.
release-sample: $(APIDIFF)
	go test ./kernel/e2e -run TestRecordRelease -record
	GOFLAGS=-trimpath $(APIDIFF) -m -w $(RELEASES)/$$(go run ./cmd/dnacode --version | cut -d' ' -f3)/api.zip dnacode

# Compares cells with compiled Go, on the Go distribution's own test programs and on many random ones.
# They run apart, since the random ones leave a large heap and one of Go's collects garbage 800 times.
.PHONY: conformance check-proofs verify-atlas design-records
conformance:
	go test ./dsl -run GoDistribution -distribution
	go test ./dsl -run RandomPrograms -programs 200 -first-seed 101 -timeout 1h

# Checks every proved upper bound of the atlas, and repeats the searches of those without a certificate.
check-proofs:
	go run ./cmd/dnacode bounds verify --repeat

# Verifies every code of the atlas, in about a minute, and then replays every recipe; docs/atlas.md says how long that takes.
verify-atlas:
	go test ./engine/atlas -timeout 0 -every-entry
	go test ./dsl -v -timeout 0 -run TestTheAtlasRecipes -every-recipe

# Gives Design 30 seconds for each published size of a barcode set.
design-records:
	go test ./engine/barcode/design -run PublishedSizes -records -v -timeout 30m

# Each benchmark runs its peer too, and reports the ratio.
bench: tools
	go test -p 1 -run '^$$' -bench . -benchtime 1x -timeout 30m ./... | grep -v 'no test files'

# Archives for Linux, macOS and Windows. DIST_TARGETS=linux/arm64 builds just one.
DIST_FOLDER ?= dist
DIST_GOFLAGS ?= -trimpath
.PHONY: dist
dist:
	go run .ci/dist.go -out '$(DIST_FOLDER)' -goflags '$(DIST_GOFLAGS)' $(DIST_TARGETS)

# The reference page comes from the vocabulary's doc comments, and the notebooks' outputs from running them.
docs:
	go test ./dsl -run TestReferencePageIsCurrent -update
	for notebook in notebooks/*.ipynb; do go run ./cmd/dnacode run $$notebook --out $$notebook >/dev/null || exit; done
