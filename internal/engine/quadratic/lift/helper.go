package lift

import (
	"runtime"
	"sync/atomic"
)

// helper runs one job, each time it is posted, on a second core. A job lasts
// microseconds, less than waking a thread does, so the helper polls. If it is
// late, as on a busy machine, the job is taken back. A nil helper is always late.
type helper struct {
	_     [64]byte // keeps other data out of the state's cache line
	state atomic.Int32
	_     [64]byte
}

const (
	idle = iota
	posted
	working
	stopped
)

// patience is the number of polls between offers to run something else.
const patience = 1 << 14

func startHelper(job func()) *helper {
	if runtime.GOMAXPROCS(0) < 2 {
		return nil
	}
	h := new(helper)
	go func() {
		for h.await(idle) != stopped {
			if h.state.CompareAndSwap(posted, working) {
				job()
				h.state.Store(idle)
			}
		}
	}()
	return h
}

// await returns the state once it is not the given one.
func (h *helper) await(while int32) int32 {
	for polls := 1; ; polls++ {
		if state := h.state.Load(); state != while {
			return state
		}
		if polls%patience == 0 {
			runtime.Gosched()
		}
	}
}

func (h *helper) post() {
	if h != nil {
		h.state.Store(posted)
	}
}

// collect reports whether the posted job was done. If not, it never will be.
func (h *helper) collect() bool {
	if h == nil || h.state.CompareAndSwap(posted, idle) {
		return false
	}
	h.await(working)
	return true
}

// stop needs every posted job to have been collected.
func (h *helper) stop() {
	if h != nil {
		h.state.Store(stopped)
	}
}
