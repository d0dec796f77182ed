//go:build !unix

package script

import (
	"os"
	"os/exec"
)

var errNoUnix = unsupported("KLayout scripts on this system; run layq under WSL")

func leadGroup(*exec.Cmd) {}

func killGroup(leader *os.Process) error { return leader.Kill() }

func socketPair() (a, b *os.File, err error) { return nil, nil, errNoUnix }

func receiveSocket(*os.File) (*os.File, error) { return nil, errNoUnix }
