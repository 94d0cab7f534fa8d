package repl

const (
	// maxEntryBytes bounds one entry, so that endless input cannot fill the memory.
	maxEntryBytes = 512 << 20
	// maxHistoryEntries is how many entries are kept across runs.
	maxHistoryEntries = 2000
	// maxHistoryEntryBytes is the longest entry that the history keeps.
	maxHistoryEntryBytes = 64 << 10
	// maxDigits bounds :digits.
	maxDigits = 10_000
)
