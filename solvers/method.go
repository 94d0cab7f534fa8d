package solvers

import (
	"context"
	"errors"
	"fmt"

	"github.com/qtp-project/qtp/internal/published"
	"github.com/qtp-project/qtp/solvers/model"
)

// Method names a published method.
type Method string

// The published methods. Each runs as printed, so all but Tableau can be wrong.
const (
	Absolute Method = "absolute" // Adlakha and Kowalski's absolute points, for a transport
	Ascent   Method = "ascent"   // Ohuchi and Kaji's dual ascent, for a convex transport
	Factored Method = "factored" // Kumari's simplex, for a product of two affine factors
	Faces    Method = "faces"    // Lee's face search, over an efficient set
	Tableau  Method = "tableau"  // the textbook simplex, for a linear program
)

func runMethod(ctx context.Context, problem model.Problem, options Options) (published.Outcome, error) {
	_, _ = ctx, problem
	switch options.Method {
	case Absolute:
		return published.Outcome{}, errors.ErrUnsupported

	case Ascent:
		return published.Outcome{}, errors.ErrUnsupported

	case Factored:
		return published.Outcome{}, errors.ErrUnsupported

	case Tableau:
		return published.Outcome{}, errors.ErrUnsupported

	case Faces:
		return published.Outcome{}, errors.ErrUnsupported
	}
	return published.Outcome{}, fmt.Errorf("there is no method %q: choose absolute, ascent, factored, faces or tableau", options.Method)
}
