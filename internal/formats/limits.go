package formats

// Limits on input, in bytes. A 3000 x 3000 quadratic table takes about 250 MB.
const (
	// MaxFileSize bounds a file as stored, and what is read from a pipe.
	MaxFileSize = 2 << 30
	// MaxUnpackedSize bounds what a gzipped file may unpack to.
	MaxUnpackedSize = 1 << 30
	// MaxPackingRatio bounds how many times larger than itself a packed file may
	// become, once it is past AlwaysUnpacked. Models pack 5 to 50 times, and a
	// file made to exhaust memory packs 1000 times.
	MaxPackingRatio = 200
	// AlwaysUnpacked is the unpacked size that is allowed at any ratio.
	AlwaysUnpacked = 64 << 20
)

// UnpackedLimit returns the most that a packed file of a given size may unpack to.
func UnpackedLimit(packed int) int64 {
	return min(MaxUnpackedSize, max(AlwaysUnpacked, MaxPackingRatio*int64(packed)))
}
