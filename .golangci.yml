version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - forbidigo
    - gocritic
    - intrange
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
  settings:
    forbidigo:
      forbid:
        - pattern: ^math\.(A?(Sin|Cos|Tan|sin|cos|tan)(h|2|cos)?|Exp.*|Log(|2|10|1p)|Pow|Hypot|Cbrt|FMA)$
          msg: it differs between processors; use exact
  exclusions:
    rules:
      - path: _test\.go
        linters: [forbidigo]
    presets:
      - std-error-handling
formatters:
  enable:
    - gofmt
