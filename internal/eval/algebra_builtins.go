package eval

import (
	"context"
	"errors"
)

func algebraFamilies() []Family { return nil }

func publishedFamilies() []Family { return nil }

// fractionalPower returns base^exponent for an exponent that is not whole.
func fractionalPower(context.Context, Number, Number) (Value, error) {
	return nil, errors.New("fractional powers are not available")
}
