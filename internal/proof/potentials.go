package proof

import (
	"context"
	"errors"

	"github.com/qtp-project/qtp/solvers/model"
)

// Potentials is evidence that the checker does not accept yet.
type Potentials struct{}

func (*Potentials) check(context.Context, *model.Transport) (model.Result, error) {
	return model.Result{}, errors.ErrUnsupported
}
