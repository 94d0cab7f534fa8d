package proof

import (
	"context"
	"errors"

	"github.com/qtp-project/qtp/solvers/model"
)

// Product is evidence that the checker does not accept yet.
type Product struct{}

func (*Product) check(context.Context, *model.Program) (model.Result, error) {
	return model.Result{}, errors.ErrUnsupported
}
