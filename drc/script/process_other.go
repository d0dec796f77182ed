//go:build !unix

package script

import (
	"os"
	"os/exec"
)

func leadGroup(c *exec.Cmd) {
	c.Err = unsupported("KLayout scripts on this system; run layq under WSL")
}

func killGroup(leader *os.Process) error { return leader.Kill() }
