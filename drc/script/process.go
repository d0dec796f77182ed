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
	layq/host layq/forks layq/gaps layq/script layq/places layq/reading layq/units layq/run layq/shapes layq/blocks layq/changes layq/fill
	rba/value rba/point rba/box rba/edge rba/polygon rba/transform rba/layout rba/editing rba/report rba/item rba/netlist
	rba/application drc/words rba/collection rba/region rba/operators
	layq/expression layq/tiles rba/iterator rba/tiling
	drc/source drc/channel drc/engine drc/layer drc/fill drc/netter drc/term drc/operations`)

// A channel joins layq to one process of a script.
type channel struct {
	requests *bufio.Reader
	replies  io.Writer
}

func newChannel(requests io.Reader, replies io.Writer) channel {
	return channel{bufio.NewReaderSize(requests, 1<<16), replies}
}

// A ruby is a Ruby process, and the pipes that join layq to it.
type ruby struct {
	channel
	command *exec.Cmd
	pipes   []*os.File // layq's ends
	// lifeline is the socket whose end tells a script's processes that layq is gone. The channels of those that it forks come through it.
	lifeline *os.File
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
	// Ruby's descriptors 3, 4 and 5: its requests, their replies, and the lifeline.
	for i, pair := range []func() (*os.File, *os.File, error){os.Pipe, os.Pipe, socketPair} {
		ours, theirs, err := pair()
		if err != nil {
			r.closePipes()
			return nil, err
		}
		if i > 0 {
			ours, theirs = theirs, ours
		}
		defer theirs.Close()
		r.pipes, r.command.ExtraFiles = append(r.pipes, ours), append(r.command.ExtraFiles, theirs)
	}
	r.channel, r.lifeline = newChannel(r.pipes[0], r.pipes[1]), r.pipes[2]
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
	Deck      bool              `json:"deck"`  // the outputs become rules
	Bare      bool              `json:"bare"`  // it is plain Ruby, without the functions of DRC
	Fills     bool              `json:"fills"` // what it makes of its source is the result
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

func (c channel) send(message any) error {
	line, err := json.Marshal(message)
	if err == nil {
		_, err = c.replies.Write(append(line, '\n'))
	}
	return err
}

// abort ends Ruby, and all that the script has started.
func (r *ruby) abort() {
	_ = killGroup(r.command.Process)
	r.lifeline.Close()
}

// wait returns the exit status of the script's first process.
func (r *ruby) wait() (status int, err error) {
	err = r.command.Wait()
	if state := r.command.ProcessState; state != nil && state.Exited() {
		return state.ExitCode(), nil
	}
	r.abort()
	return 0, cmp.Or(err, errors.New("its exit status is unknown"))
}

func (r *ruby) closePipes() {
	for _, pipe := range r.pipes {
		pipe.Close()
	}
}
