//go:build !amd64 || purego

package scan

func vectorKernels() []kernel { return nil }

func (kernel) run(out []uint32, jobs []Job) int { return runPortable(out, jobs) }
