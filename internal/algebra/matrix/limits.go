package matrix

const (
	// MaxOrder bounds the rows and the columns of a matrix to be eliminated, and
	// the coefficients of a fit.
	MaxOrder = 500
	// MaxEntryBits bounds a number met during elimination.
	MaxEntryBits = 1 << 18
	// MaxProducts bounds the products of terms in one multiplication of
	// polynomial entries, which cannot be interrupted.
	MaxProducts = 1 << 19
)
