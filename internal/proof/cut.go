package proof

import (
	"context"
	"errors"

	"github.com/qtp-project/qtp/solvers/model"
)

// Cut is evidence that the checker does not accept yet.
type Cut struct{}

func (*Cut) check(context.Context, *model.Transport) (model.Result, error) {
	return model.Result{}, errors.ErrUnsupported
}
