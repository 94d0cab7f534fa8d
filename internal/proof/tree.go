package proof

import (
	"context"
	"errors"

	"github.com/qtp-project/qtp/solvers/model"
)

// Tree is evidence that the checker does not accept yet.
type Tree struct{}

func (*Tree) check(context.Context, *model.Program) (model.Result, error) {
	return model.Result{}, errors.ErrUnsupported
}

func (*Tree) checkTransport(context.Context, *model.Transport) (model.Result, error) {
	return model.Result{}, errors.ErrUnsupported
}
