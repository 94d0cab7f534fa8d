package report

import (
	"context"

	"github.com/qtp-project/qtp/solvers"
	"github.com/qtp-project/qtp/solvers/model"
)

func (a *answer) conflict(context.Context, *model.Program) {}
func (a *answer) ranges(context.Context, *model.Program)   {}
func (a *answer) duals(*model.Program)                     {}

func (w *jsonWriter) explain(context.Context, *model.Program, *solvers.Result, Options) {}
