package script

import (
	"bufio"
	"cmp"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"
)

//go:embed ruby/boot.rb ruby/layq ruby/rba ruby/drc
var library embed.FS

// libraryFiles are in the order in which Ruby loads them.
var libraryFiles = strings.Fields(`
	layq/host layq/script layq/units layq/run layq/shapes layq/blocks
	rba/value rba/point rba/box rba/edge rba/polygon rba/transform rba/layout rba/report rba/netlist rba/application
	drc/words rba/collection rba/region rba/operators
	drc/source drc/channel drc/engine drc/layer drc/netter drc/term drc/operations`)

// A ruby is a Ruby process, and the pipes that join layq to it.
type ruby struct {
	command  *exec.Cmd
	requests *bufio.Reader
	replies  *os.File
	pipes    []*os.File // layq's ends
}

// startRuby starts Ruby with the library loaded. It then waits for a [job].
func startRuby(ctx context.Context, stdout, stderr io.Writer) (_ *ruby, err error) {
	program, err := exec.LookPath("ruby")
	if err != nil {
		return nil, errors.New("a KLayout script needs Ruby 3.1 or later, and there is no ruby on the PATH; " +
			"install it (apt install ruby, dnf install ruby or brew install ruby)")
	}
	boot, _ := library.ReadFile("ruby/boot.rb") // it is embedded
	r := &ruby{command: exec.CommandContext(ctx, program, "--disable-gems", "-E", "UTF-8", "-e", string(boot))}
	r.command.Stdout, r.command.Stderr, r.command.WaitDelay = stdout, stderr, time.Second
	r.command.Cancel = func() error { return killGroup(r.command.Process) }
	leadGroup(r.command)
	// Ruby's descriptors 3, 4 and 5: its requests, their replies, and one whose end tells it that layq is gone.
	for i := range 3 {
		ours, theirs, err := os.Pipe()
		if err != nil {
			return nil, err
		}
		if i > 0 {
			ours, theirs = theirs, ours
		}
		defer theirs.Close()
		r.pipes, r.command.ExtraFiles = append(r.pipes, ours), append(r.command.ExtraFiles, theirs)
	}
	r.requests, r.replies = bufio.NewReaderSize(r.pipes[0], 1<<16), r.pipes[1]
	if err := r.command.Start(); err != nil {
		r.closePipes()
		return nil, fmt.Errorf("cannot start Ruby: %w", err)
	}
	return r, nil
}

// A job is all that Ruby is told before it runs a script.
type job struct {
	Library   [][2]string       `json:"library"` // names and texts
	Path      string            `json:"path"`
	Text      string            `json:"text"`
	Variables map[string]string `json:"variables"`
	Layout    *string           `json:"layout"`
	Version   string            `json:"version"`
	Table     table             `json:"table"`
}

func (r *ruby) begin(j job) error {
	for _, name := range libraryFiles {
		text, err := library.ReadFile("ruby/" + name + ".rb")
		if err != nil {
			return err
		}
		j.Library = append(j.Library, [2]string{"(" + name + ".rb)", string(text)})
	}
	return r.send(j)
}

func (r *ruby) send(message any) error {
	line, err := json.Marshal(message)
	if err == nil {
		_, err = r.replies.Write(append(line, '\n'))
	}
	return err
}

// wait returns the exit status. Unless the run went well, nothing that the script started is left running.
func (r *ruby) wait(wentWell bool) (status int, err error) {
	defer r.closePipes()
	if !wentWell {
		_ = killGroup(r.command.Process)
	}
	err = r.command.Wait()
	if state := r.command.ProcessState; state != nil && state.Exited() {
		return state.ExitCode(), nil
	}
	_ = killGroup(r.command.Process)
	return 0, cmp.Or(err, errors.New("its exit status is unknown"))
}

func (r *ruby) closePipes() {
	for _, pipe := range r.pipes {
		pipe.Close()
	}
}
