package cli

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/qtp-project/qtp/repl"
)

type replCommand struct {
	File string `arg:"" optional:"" help:"A .qtp file to run first."`
}

func (*replCommand) Help() string {
	return `Type :help inside it. The history is kept in the file that QTP_HISTORY names, or else in qtp/history in your configuration folder.

Example:

	qtp repl paper.qtp`
}

func (c *replCommand) Run(ctx context.Context, t *terminal) error {
	history, set := os.LookupEnv("QTP_HISTORY")
	if folder, err := os.UserConfigDir(); !set && err == nil {
		history = filepath.Join(folder, "qtp", "history")
	}
	err := repl.Run(ctx, repl.Options{In: t.in, Out: t.out, Err: t.err, File: c.File, HistoryPath: history})
	switch {
	case errors.Is(err, repl.ErrEntryFailed):
		return badInput
	case errors.Is(err, repl.ErrClaimFailed):
		return failed
	}
	return err
}
