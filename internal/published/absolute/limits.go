package absolute

const (
	// MaxCells bounds the table, since a round compares each cell with all others.
	MaxCells = 10_000
	// MaxShownCells bounds the cells in all of a run's difference matrices. Later
	// rounds show only what they load.
	MaxShownCells = 100_000
)
