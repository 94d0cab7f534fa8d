// Package cli is the qtp command: flags, files and exit statuses.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/qtp-project/qtp/internal/diag"
	"github.com/qtp-project/qtp/internal/engine"
)

// version is set by the release script.
var version = "0.1.0"

// status is an exit status. As an error it has been reported already.
type status int

const (
	answered status = iota
	failed
	badInput
	limited
)

func (s status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

type commands struct {
	Version kong.VersionFlag `help:"Print the version."`

	Solve      solveCommand      `cmd:"" help:"Solve a problem and prove the answer."`
	Verify     verifyCommand     `cmd:"" help:"Check the claims in files and folders."`
	Run        runCommand        `cmd:"" help:"Run a file: print its values and check its claims."`
	Eval       evalCommand       `cmd:"" help:"Run statements given as text."`
	Repl       replCommand       `cmd:"" help:"Explore line by line. This is what qtp alone does."`
	Check      checkCommand      `cmd:"" help:"Check a saved certificate, solving nothing."`
	Inverse    inverseCommand    `cmd:"" help:"Find the least change of costs that makes a plan optimal."`
	Plot       plotCommand       `cmd:"" help:"Draw an answer or polynomials as SVG, PNG or PDF."`
	Convert    convertCommand    `cmd:"" help:"Write a problem in another format."`
	Fmt        fmtCommand        `cmd:"" help:"Lay out .qtp files, keeping comments and numbers as typed."`
	Generate   generateCommand   `cmd:"" help:"Write one of Ohuchi and Kaji's random transports."`
	Examples   examplesCommand   `cmd:"" help:"List the built-in examples, or print one."`
	Completion completionCommand `cmd:"" help:"Print a shell's completion script."`
}

const description = `Exact algebra and optimisation, with a checked proof for every answer.

Try: qtp examples congested-shipping | qtp solve -

Exit status: 0 answered with proof; 1 a claim, a certificate or a published method failed; 2 bad input; 3 a limit came before a proof.`

// Main runs the command and returns its exit status.
func Main(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) (exit int) {
	t := &terminal{in: stdin, out: stdout, err: stderr}
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case status: // kong has printed the help or the version
			exit = int(fault)
		default:
			exit = int(t.report(fmt.Errorf("a fault in qtp stopped it (%v); please report it with your input", fault)))
		}
	}()
	parser, err := kong.New(&commands{}, kong.Name("qtp"), kong.Description(description),
		kong.Writers(stdout, stderr), kong.Exit(func(code int) { panic(status(code)) }),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}),
		kong.WithHyphenPrefixedParameters(true), kong.Vars{"version": "qtp " + version}, tableHelp())
	if err != nil {
		return int(t.report(err))
	}
	parsed, err := parser.Parse(prepare(args))
	if err != nil {
		return int(t.report(usageError(err)))
	}
	if parsed.Selected().Name != "repl" { // there Ctrl-C ends only the entry
		var stop context.CancelFunc
		ctx, stop = signal.NotifyContext(ctx, os.Interrupt)
		defer stop()
		context.AfterFunc(ctx, stop) // so that a second Ctrl-C ends the program
	}
	debug.SetGCPercent(gcPercent)
	parsed.BindTo(ctx, (*context.Context)(nil))
	return int(t.report(parsed.Run(t)))
}

// gcPercent trades some memory for time: exact arithmetic makes much garbage.
const gcPercent = 200

// prepare supplies what the flag parser would otherwise refuse.
func prepare(args []string) []string {
	args = slices.Clone(args)
	switch {
	case len(args) == 0:
		return []string{"repl"}
	case args[0] == "help":
		return append(args[1:], "--help")
	case len(args) > 1 && (args[0] == "eval" || args[0] == "plot") && strings.HasPrefix(args[1], "-") &&
		!strings.HasPrefix(args[1], "--") && !slices.Contains([]string{"-", "-h", "-o"}, args[1]):
		args[1] = " " + args[1] // a minus sign, not a flag
	}
	return args
}

func usageError(err error) error {
	command := "qtp"
	var parse *kong.ParseError
	if errors.As(err, &parse) && parse.Context != nil && parse.Context.Selected() != nil {
		command += " " + parse.Context.Selected().Name
	}
	return &diag.Error{Cause: strings.Replace(err.Error(), `one of "",`, "one of ", 1), Mend: "see " + command + " --help"}
}

// report prints an error, if there is one to print, and returns its exit status.
func (t *terminal) report(err error) status {
	var exit status
	var fault *diag.Error
	switch {
	case err == nil:
		return answered
	case errors.As(err, &exit):
		return exit
	case errors.Is(err, syscall.EPIPE): // the reader has all it wants
		return answered
	case errors.As(err, &fault) && (fault.File != "" || fault.Line > 0):
		t.tell(fault.Long())
	case errors.As(err, &fault):
		t.tell("qtp: " + fault.Long())
	case errors.Is(err, context.Canceled):
		t.tell("qtp: interrupted before a proof\n")
	case errors.Is(err, context.DeadlineExceeded):
		t.tell("qtp: the time limit came before a proof\n")
	default:
		t.tell("qtp: " + diag.Printable(err.Error()) + "\n")
	}
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) || errors.Is(err, engine.ErrUndecided) {
		return limited
	}
	return badInput
}

// inFile places an error that names no file in the one that the user gave.
func inFile(path string, err error) error {
	var placed *diag.Error
	if err == nil || errors.As(err, &placed) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) ||
		errors.Is(err, engine.ErrUndecided) {
		return err
	}
	return &diag.Error{File: nameOf(path), Cause: err.Error()}
}
