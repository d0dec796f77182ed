version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, gocyclo, lll, misspell, nilerr, revive, unconvert, unparam, wastedassign]
  settings:
    errcheck:
      # A buffered writer keeps its first error for Flush.
      exclude-functions: [(*bufio.Writer).Write, (*bufio.Writer).WriteString]
    gocyclo:
      min-complexity: 25
    lll:
      line-length: 140
    misspell:
      mode: restricted
  exclusions:
    presets: [std-error-handling]
    rules:
      # avo is made to be imported so, that a kernel reads as assembly.
      - { path: index/internal/kernel/gen/, text: dot-imports }
formatters:
  enable: [gofmt]
