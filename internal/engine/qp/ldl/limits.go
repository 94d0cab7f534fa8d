package ldl

const (
	// maxEntries keeps a factor within a few gigabytes.
	maxEntries = 100_000_000
	// columnsBetweenLooks spaces the looks at the context within a row.
	columnsBetweenLooks = 64
)
