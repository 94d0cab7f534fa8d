version: "2"
run:
  tests: true
linters:
  default: standard
  enable:
    - errorlint
    - misspell
    - nolintlint
    - revive
    - unconvert
  settings:
    errcheck:
      exclude-functions:
        - (*bufio.Writer).WriteString # the error stays until Flush, which is checked
        - (*bufio.Writer).WriteByte
        - (*bufio.Writer).Write
        - fmt.Fprintf(*bufio.Writer)
        - fmt.Fprintln(*bufio.Writer)
        - fmt.Fprint(*bufio.Writer)
    revive:
      rules:
        - name: exported
          arguments: [disableStutteringCheck]
        - name: package-comments
        - name: context-as-argument
          arguments: [{allowTypesBefore: "*testing.T,*testing.B,testing.TB"}]
        - name: error-return
        - name: indent-error-flow
        - name: unreachable-code
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
