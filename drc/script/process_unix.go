//go:build unix

package script

import (
	"os"
	"os/exec"
	"syscall"
)

// leadGroup puts a command in a process group of its own, so that all it starts can be ended with it.
func leadGroup(c *exec.Cmd) { c.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func killGroup(leader *os.Process) error { return syscall.Kill(-leader.Pid, syscall.SIGKILL) }
