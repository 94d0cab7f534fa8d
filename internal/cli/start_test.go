package cli

import (
	"io"
	"testing"
)

func benchmarkMain(b *testing.B, args ...string) {
	b.ReportAllocs()
	for b.Loop() {
		if status := Main(b.Context(), args, nil, io.Discard, io.Discard); status != 0 {
			b.Fatalf("the exit status is %d", status)
		}
	}
}

func BenchmarkStart(b *testing.B) { benchmarkMain(b, "eval", "1") }

func BenchmarkVerifyPapers(b *testing.B) { benchmarkMain(b, "verify", "../../examples/papers") }
