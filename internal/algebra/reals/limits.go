package reals

const (
	// MaxDigits bounds the digits or places that may be asked for.
	MaxDigits = 100_000
	// MaxPrecision bounds the bits that any evaluation works with.
	MaxPrecision = 1 << 19
	// MaxCancellation is how many bits after the point two numbers may share
	// before they are undecided, unless algebra can settle them.
	MaxCancellation = 1 << 13
	// MaxExponent bounds a number's size: it and its reciprocal are below 2 to this power.
	MaxExponent = 1 << 22
	// MaxExactBits bounds the fractions in an exact result.
	MaxExactBits = 1 << 20
	// MaxDepth bounds the chain of operations behind one number.
	MaxDepth = 100_000
)
