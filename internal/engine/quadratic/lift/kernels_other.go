//go:build !amd64 || purego

package lift

// availableKernels returns those that this processor can run, the best first.
func availableKernels() []kernels { return []kernels{portableKernels()} }
