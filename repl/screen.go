package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/qtp-project/qtp/internal/diag"
	"github.com/qtp-project/qtp/internal/report"
	"github.com/qtp-project/qtp/solvers/model"
)

// screen is the session's output. Long work shows a status line on it, from
// another goroutine, which any other output first clears.
type screen struct {
	out, err io.Writer
	canSteer bool // out is a terminal that takes escape codes
	color    bool
	failure  error // the first failure to write, which ends the session

	mutex   sync.Mutex
	stage   model.Progress
	showing bool // the status line
}

const clearLine = "\r\x1b[K"

type descriptor interface{ Fd() uintptr }

func isTerminal[Stream any](stream Stream) bool {
	file, ok := any(stream).(descriptor)
	return ok && term.IsTerminal(int(file.Fd()))
}

func newScreen(out, err io.Writer) *screen {
	canSteer := isTerminal(out) && os.Getenv("TERM") != "dumb"
	return &screen{out: out, err: err, canSteer: canSteer, color: canSteer && os.Getenv("NO_COLOR") == ""}
}

// styled fits a style to the terminal as it is now.
func (s *screen) styled(style report.Style) report.Style {
	style.Color = s.color
	if file, ok := s.out.(descriptor); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil {
			style.Width = width
		}
	}
	return style
}

func (s *screen) write(to io.Writer, fill func(io.Writer) error) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.clearStatus()
	if s.failure == nil {
		s.failure = fill(to)
	}
	return s.failure
}

func (s *screen) put(to io.Writer, text string) {
	_ = s.write(to, func(w io.Writer) error { // the loop looks at s.failure
		_, err := io.WriteString(w, text)
		return err
	})
}

// say writes a line of output, with any control codes in it spelled out.
func (s *screen) say(format string, args ...any) {
	s.put(s.out, diag.Printable(fmt.Sprintf(format, args...))+"\n")
}

func (s *screen) note(text string) { s.put(s.err, diag.Printable(text)+"\n") }

func (s *screen) complain(err error) {
	text := diag.Printable(err.Error()) + "\n"
	if fault, ok := errors.AsType[*diag.Error](err); ok {
		shown := *fault
		if shown.File == "" { // the excerpt says where, and a line number would not
			shown.Line = 0
		}
		text = shown.Long()
	}
	label := "error: "
	if s.color && isTerminal(s.err) {
		label = "\x1b[31merror:\x1b[0m "
	}
	s.put(s.err, label+text)
}

func (s *screen) progress(stage model.Progress) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.stage = stage
}

// watch cancels the work on an interrupt, and shows how long it has run, until the context ends.
func (s *screen) watch(ctx context.Context, interrupts <-chan os.Signal, cancel func()) {
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	for seconds := 1; ; seconds++ {
		select {
		case <-ticker.C:
			if interrupts != nil && s.canSteer {
				s.showStatus(seconds)
			}
		case <-interrupts:
			cancel()
			s.mutex.Lock()
			s.showing = s.canSteer // the terminal has echoed ^C
			s.mutex.Unlock()
		case <-ctx.Done():
			s.mutex.Lock()
			s.stage = model.Progress{}
			s.clearStatus()
			s.mutex.Unlock()
			return
		}
	}
}

func (s *screen) showStatus(seconds int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	parts := []string{fmt.Sprintf("Working, %d s", seconds)}
	switch stage := s.stage; {
	case stage.Total > 0:
		parts = append(parts, fmt.Sprintf("%s %d of %d", stage.Stage, stage.Done, stage.Total))
	case stage.Stage != "":
		parts = append(parts, stage.Stage)
	}
	_, _ = io.WriteString(s.out, clearLine+strings.Join(parts, ": ")+" (Ctrl-C stops it)") // only for show
	s.showing = true
}

func (s *screen) clearStatus() {
	if s.showing {
		_, _ = io.WriteString(s.out, clearLine) // only for show
		s.showing = false
	}
}
