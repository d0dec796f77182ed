//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

//go:generate go run -C gen . -out ../kernels_amd64.s

// kernels returns those that this processor can run.
func kernels() []kernel {
	x := &cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasBMI2 || !x.HasPOPCNT:
		return []kernel{portable}
	case x.HasAVX512F && x.HasAVX512BW && x.HasAVX512VL:
		return []kernel{portable, avx2, avx512}
	}
	return []kernel{portable, avx2}
}

//go:noescape
func runAVX2(dst []uint32, jobs *Job, n int, low, high pair) int

//go:noescape
func runAVX512(dst []uint32, jobs *Job, n int, low, high pair) int

//go:noescape
func prefetch(table *Table, lines *Line)
