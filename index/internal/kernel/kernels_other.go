//go:build !amd64 || purego

package kernel

func kernels() []kernel { return []kernel{portable} }

func runAVX2([]uint32, *Job, int, pair, pair) int   { panic("kernel: no AVX2 kernel") }
func runAVX512([]uint32, *Job, int, pair, pair) int { panic("kernel: no AVX-512 kernel") }

func prefetch(*Table, *Line) {}
