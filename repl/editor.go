package repl

import (
	"errors"
	"io"
	"os"
	"strings"
	"sync/atomic"
	"unicode"

	"github.com/reeflective/readline"
	"github.com/reeflective/readline/inputrc"
	"golang.org/x/term"
)

// shownTab stands for a pasted tab while it is edited, since a tab has no fixed width.
const shownTab = "␉"

// editor reads lines from the process's terminal.
type editor struct {
	shell   *readline.Shell
	prompt  string
	state   *term.State
	reading atomic.Bool
}

func newEditor(s *session) *editor {
	e := &editor{shell: readline.NewShell(inputrc.WithApp("qtp"))}
	e.state, _ = term.GetState(int(os.Stdin.Fd())) // nil if it cannot be had
	e.shell.Prompt.Primary(func() string { return e.prompt })
	e.shell.Prompt.Secondary(func() string { return "" })
	e.shell.History.Add("history", s.history)
	e.shell.PasteTransformer = forEditing
	e.shell.Completer = func(line []rune, cursor int) readline.Completions {
		word, candidates := s.complete(string(line[:cursor]))
		completions := readline.CompleteValues(candidates...).NoSpace()
		completions.PREFIX = word
		return completions
	}
	for name, on := range map[string]bool{
		"enable-bracketed-paste":       true,
		"menu-complete-display-prefix": true,
		"input-meta":                   true, // these three let ≤ and α be typed
		"output-meta":                  true,
		"convert-meta":                 false,
		"multiline-column":             false,
		"cursor-position-probe":        false, // it would wait for ever on a terminal that does not answer
	} {
		e.shell.Config.Vars[name] = on
	}
	e.shell.Config.Vars["completion-selection-style"] = "\x1b[7m"
	return e
}

// forEditing makes a text safe to echo.
func forEditing(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.Map(func(r rune) rune {
			if unicode.IsControl(r) {
				return unicode.ReplacementChar
			}
			return r
		}, strings.ReplaceAll(line, "\t", shownTab))
	}
	return strings.Join(lines, "\n")
}

func (e *editor) read(prompt string) (string, error) {
	e.prompt = prompt
	e.reading.Store(true)
	defer e.reading.Store(false)
	line, err := e.shell.Readline()
	if errors.Is(err, readline.ErrInterrupt) {
		return "", errInterrupted
	}
	return strings.ReplaceAll(line, shownTab, "\t"), err
}

// close puts the terminal back if the session ends in the middle of a read.
func (e *editor) close() {
	if e.reading.Load() && e.state != nil {
		const endBracketedPaste = "\x1b[?2004l"
		_ = term.Restore(int(os.Stdin.Fd()), e.state) // nothing more can be done
		_, _ = io.WriteString(os.Stdout, endBracketedPaste+"\n")
	}
}
