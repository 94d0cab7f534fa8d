// Package parallel shares the turns of a loop among the cores.
package parallel

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Run calls body for 0 to n-1, on at most the given number of cores and always on
// the caller's. A panic on another core is raised again here, where it can be recovered.
func Run(n, cores int, body func(k int)) {
	var next atomic.Int64
	run := func() {
		for k := int(next.Add(1)) - 1; k < n; k = int(next.Add(1)) - 1 {
			body(k)
		}
	}
	var group sync.WaitGroup
	faults := make([]any, max(min(n, cores, runtime.GOMAXPROCS(0))-1, 0))
	for k := range faults {
		group.Go(func() {
			defer func() { faults[k] = recover() }()
			run()
		})
	}
	run()
	group.Wait()
	for _, fault := range faults {
		if fault != nil {
			panic(fault)
		}
	}
}

// Each runs work for 0 to n-1 on all cores. It returns the context's error, or
// else that of the lowest turn that fails.
func Each(ctx context.Context, n int, work func(k int) error) error {
	failures := make([]error, n)
	Run(n, n, func(k int) {
		if ctx.Err() == nil {
			failures[k] = work(k)
		}
	})
	return cmp.Or(ctx.Err(), cmp.Or(failures...))
}
