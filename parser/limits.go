package parser

import "math"

// Limits on a text.
const (
	// maxNesting bounds brackets, signs and powers inside one another, and so
	// the stack that parsing and evaluating need.
	maxNesting = 200
	// maxSourceBytes lets a token keep its place in 32 bits.
	maxSourceBytes = math.MaxInt32
	// maxPaddedWidth is the widest cell to which Format pads a column, so that
	// one long cell cannot multiply the size of a file.
	maxPaddedWidth = 100
)
