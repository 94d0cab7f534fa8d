package proof

import (
	"context"
	"errors"

	"github.com/qtp-project/qtp/solvers/model"
)

// Flow is evidence that the checker does not accept yet.
type Flow struct{}

func (*Flow) check(context.Context, *model.Transport) (model.Result, error) {
	return model.Result{}, errors.ErrUnsupported
}
