//go:build !purego

package scan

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

// run does at least one job, writes the ids to out and returns how many there are.
func (k kernel) run(out []uint32, jobs []Job) int {
	switch k {
	case avx512:
		return runAVX512(&out[0], &jobs[0], len(jobs))
	case avx2:
		return runAVX2(&out[0], &jobs[0], len(jobs), &setBits)
	}
	return runPortable(out, jobs)
}

// setBits lists the positions of the ones in each byte. AVX2 has no compress
// instruction, and permutes by this table instead.
var setBits = func() (table [256][8]uint8) {
	for mask := range table {
		n := 0
		for bit := range 8 {
			table[mask][n] = uint8(bit)
			n += mask >> bit & 1
		}
	}
	return table
}()

//go:noescape
func runAVX2(out *uint32, jobs *Job, n int, setBits *[256][8]uint8) int

//go:noescape
func runAVX512(out *uint32, jobs *Job, n int) int
