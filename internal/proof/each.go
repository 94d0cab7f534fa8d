package proof

import (
	"runtime"
	"sync"
)

// eachInParallel runs check on 0 to n-1 and returns the error of the lowest that fails.
func eachInParallel(n int, check func(k int) error) error {
	failures := make([]error, n)
	workers := min(n, runtime.GOMAXPROCS(0))
	var group sync.WaitGroup
	for first := range workers {
		group.Go(func() {
			for k := first; k < n; k += workers {
				if failures[k] = check(k); failures[k] != nil {
					return
				}
			}
		})
	}
	group.Wait()
	for _, err := range failures {
		if err != nil {
			return err
		}
	}
	return nil
}
