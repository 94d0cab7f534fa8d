package inverse

const (
	// MaxPairs is the most entries of Q that a full change may involve. Each
	// takes two columns of the linear program.
	MaxPairs = 250_000
	// MaxRivals is the most plans that a nonconvex problem's plan is compared with.
	MaxRivals = 2000
	// MaxDistanceBits ends a comparison with rivals that only creeps towards an
	// irrational distance, doubling the length of its fractions as it goes.
	MaxDistanceBits = 4096
)
