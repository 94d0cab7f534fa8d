package proof

import (
	"context"
	"errors"

	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// Convex is evidence that the checker does not accept yet.
type Convex struct {
	Point  rational.Vector `json:"point,omitzero"`
	Duals  rational.Vector `json:"duals,omitzero"`
	Ray    rational.Vector `json:"ray,omitzero"`
	Farkas rational.Vector `json:"farkas,omitzero"`
}

func (*Convex) check(context.Context, *model.Program) (model.Result, error) {
	return model.Result{}, errors.ErrUnsupported
}
