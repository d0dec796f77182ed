//go:build !amd64 || purego

package scan

func kernels() []kernel { return []kernel{portable} }

func (kernel) run(out []uint32, jobs []Job) int { return runPortable(out, jobs) }
