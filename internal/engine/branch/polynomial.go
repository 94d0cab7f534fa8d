package branch

import (
	"context"

	"github.com/qtp-project/qtp/internal/proof"
)

// explorePolynomial deals with a node of a table with costs above x^2 that floats
// could not settle.
func (s *search) explorePolynomial(ctx context.Context, n *node) error {
	r, err := s.relaxExactly(ctx, n, nil, false)
	if err != nil || s.settled(n) {
		return err
	}
	if _, err := s.cover(ctx, n, &proof.Dual{}); err != nil || s.settled(n) {
		return err
	}
	if j := s.firstUnfixedWhole(); j >= 0 {
		return s.splitWhole(ctx, n, j, r.Point.At(j))
	}
	s.stuck = s.stuck || !s.allWhole()
	return nil
}
