package proof

import (
	"context"
	"errors"

	"github.com/qtp-project/qtp/solvers/model"
)

// Bicriterion is evidence that the checker does not accept yet.
type Bicriterion struct{}

func (*Bicriterion) check(context.Context, *model.Program) (model.Result, error) {
	return model.Result{}, errors.ErrUnsupported
}
