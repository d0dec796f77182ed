.PHONY: build test api dist

build:
	go build ./cmd/layq

test:
	go test ./...

# Adds what is new to the listings in api/. It takes nothing away.
api:
	go generate ./drc/...
	UPDATE_API=1 go test -count=1 -run TestPromised ./api ./cmd/layq ./drc/deck ./render/viewer

# Builds the archives and packages into dist/. PLATFORMS=linux/amd64 builds fewer.
dist:
	packaging/dist $(PLATFORMS)
