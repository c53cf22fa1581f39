GOLANGCI_LINT_VERSION := v2.15.0
GOLANGCI_LINT := bin/golangci-lint-$(GOLANGCI_LINT_VERSION)

# The race detector needs cgo, which Go turns off where there is no C compiler.
RACE = $(if $(filter 1,$(shell go env CGO_ENABLED)),-race)
CHROMIUM = $(or $(TEST_CHROMIUM),$(shell command -v chromium || command -v chromium-browser || command -v google-chrome))
NGINX = $(or $(TEST_NGINX),$(shell command -v nginx))
FUZZ_TIME ?= 30s
FUZZ_FLAGS = -fuzztime $(FUZZ_TIME) -fuzzminimizetime 100x

.PHONY: build run test test-jobs lint fuzz bench microbench clean

build:
	CGO_ENABLED=0 go build -trimpath -o bin/milkrun ./cmd/milkrun

run: build
	exec bin/milkrun serve $(ARGS)

test:
	go test $(RACE) ./...
	$(if $(CHROMIUM),,@echo "SKIPPED the browser tests of the planner page: install Chromium, or name it in TEST_CHROMIUM")
	$(if $(NGINX),,@echo "SKIPPED the test of job events through nginx: install it, or name it in TEST_NGINX")

test-jobs:
	go test ./cmd/milkrun -run TestJobs -v -count 1 -timeout 20m -long

lint: $(GOLANGCI_LINT)
	go vet ./...
	$(GOLANGCI_LINT) run

$(GOLANGCI_LINT):
	GOBIN="$(CURDIR)/bin" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)
	mv bin/golangci-lint $@

fuzz:
	go test ./internal/format -run '^$$' -fuzz FuzzJSON $(FUZZ_FLAGS)
	go test ./internal/format -run '^$$' -fuzz FuzzVRPLIB $(FUZZ_FLAGS)
	go test ./internal/format -run '^$$' -fuzz FuzzStopsCSV $(FUZZ_FLAGS)
	go test ./internal/format -run '^$$' -fuzz FuzzMatrixCSV $(FUZZ_FLAGS)
	go test ./internal/format -run '^$$' -fuzz FuzzForm $(FUZZ_FLAGS)
	go test ./internal/planner -run '^$$' -fuzz FuzzRequest $(FUZZ_FLAGS)
	go test ./internal/planner -run '^$$' -fuzz FuzzEvaluate $(FUZZ_FLAGS)

# make bench DIR=instances [SECONDS=10] [THREADS=1] [SEEDS=1,2,3] [MATCH=text] [PEER=path/to/hgs]
option = $(if $($(1)),--$(2)="$($(1))")
bench:
	$(if $(DIR),,$(error name a directory of instances, as in: make bench DIR=path))
	@go run ./cmd/milkrun-bench "$(DIR)" $(call option,SECONDS,seconds) $(call option,THREADS,threads) \
		$(call option,SEEDS,seeds) $(call option,MATCH,match) $(call option,PEER,peer)

microbench:
	go test -p 1 -run '^$$' -bench . -benchmem ./internal/format ./internal/planner ./internal/server ./internal/solve ./internal/solve/search

clean:
	rm -rf bin
