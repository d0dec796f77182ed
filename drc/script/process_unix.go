//go:build unix

package script

import (
	"errors"
	"os"
	"os/exec"
	"syscall"
)

// leadGroup puts a command in a process group of its own, so that all it starts can be ended with it.
func leadGroup(c *exec.Cmd) { c.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func killGroup(leader *os.Process) error { return syscall.Kill(-leader.Pid, syscall.SIGKILL) }

func socketPair() (a, b *os.File, err error) {
	syscall.ForkLock.RLock() // so that no other command inherits them
	defer syscall.ForkLock.RUnlock()
	pair, err := syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_STREAM, 0)
	if err != nil {
		return nil, nil, err
	}
	return socketFile(pair[0]), socketFile(pair[1]), nil
}

func socketFile(descriptor int) *os.File {
	syscall.CloseOnExec(descriptor)
	return os.NewFile(uintptr(descriptor), "socket")
}

// receiveSocket takes a socket that has been sent through another.
func receiveSocket(from *os.File) (*os.File, error) {
	control := make([]byte, syscall.CmsgSpace(4))
	_, size, _, _, err := syscall.Recvmsg(int(from.Fd()), make([]byte, 1), control, syscall.MSG_DONTWAIT)
	if err != nil {
		return nil, err
	}
	messages, _ := syscall.ParseSocketControlMessage(control[:size])
	for i := range messages {
		if descriptors, _ := syscall.ParseUnixRights(&messages[i]); len(descriptors) == 1 {
			return socketFile(descriptors[0]), nil
		}
	}
	return nil, errors.New("too many files are open")
}
