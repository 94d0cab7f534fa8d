package engine

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// Each runs work on 0 to n-1 on all cores and returns the error of the lowest
// that fails. While it waits it calls tick now and then, from its own goroutine.
func Each(n int, work func(k int) error, tick func()) error {
	const tickEvery = 100 * time.Millisecond
	failures := make([]error, n)
	var next atomic.Int64
	var group sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) {
		group.Go(func() {
			for k := int(next.Add(1)) - 1; k < n; k = int(next.Add(1)) - 1 {
				failures[k] = guarded(k, work)
			}
		})
	}
	done := make(chan struct{})
	go func() {
		group.Wait()
		close(done)
	}()
	for waiting := true; waiting; {
		select {
		case <-done:
			waiting = false
		case <-time.After(tickEvery):
			tick()
		}
	}
	for _, err := range failures {
		if err != nil {
			return err
		}
	}
	return nil
}

// guarded turns a panic into an error, since no caller can recover another goroutine's.
func guarded(k int, work func(int) error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("a fault in qtp stopped the solver: %v", fault)
		}
	}()
	return work(k)
}
