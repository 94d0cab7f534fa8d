package generate

// MaxCells is the most cells that an instance may have. It keeps a slip of the
// finger from taking all the memory: each cell takes 32 bytes.
const MaxCells = 100_000_000
