package slurm

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// ignoreSignals begins a shell script that must outlast Ctrl-C or a closed terminal,
// which signal a whole group of processes. The commands that it runs inherit that.
const ignoreSignals = "trap '' INT HUP TERM PIPE\n"

// sbatchScript submits the script in $0. Unless its caller then confirms having the job's id, it
// cancels the job. So none is left behind even if the caller is killed while sbatch is at work.
const sbatchScript = ignoreSignals + `
answer=$(printf %s "$0" | sbatch "$@") || exit
printf '%s\n' "$answer"
exec >/dev/null 2>&1
read -r confirmation && exit
job=$(printf '%s\n' "$answer" | tail -n 1)
case $job in
*\;*) scancel --clusters="${job#*;}" "${job%%;*}" ;;
*) scancel "$job" ;;
esac`

// runSbatch submits a script, and returns what sbatch printed.
func runSbatch(script string, args []string) (string, error) {
	command := exec.Command("/bin/sh", append([]string{"-c", sbatchScript, script}, args...)...)
	complaint := prepare(command)
	confirm, err := command.StdinPipe()
	if err != nil {
		return "", err
	}
	output, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return "", err
	}
	answer, _ := io.ReadAll(output)
	_, _ = io.WriteString(confirm, "\n") // fails if sbatch did
	return answerOf("sbatch", answer, complaint, command.Wait())
}

// ask runs one of Slurm's commands on the job's cluster.
func (j *Job) ask(ctx context.Context, name string, args ...string) (string, error) {
	if j.cluster != "" {
		args = append([]string{"--clusters=" + j.cluster}, args...)
	}
	return run(exec.CommandContext(ctx, "/bin/sh", append([]string{"-c", ignoreSignals + `exec "$0" "$@"`, name}, args...)...), name)
}

func run(command *exec.Cmd, name string) (string, error) {
	complaint := prepare(command)
	output, err := command.Output()
	return answerOf(name, output, complaint, err)
}

// prepare sets a command's environment, and returns where its standard error will be.
func prepare(command *exec.Cmd) *bytes.Buffer {
	complaint := new(bytes.Buffer)
	command.Stderr, command.Env = complaint, slices.DeleteFunc(os.Environ(), interferes)
	return complaint
}

// answerOf returns a command's output. If it failed, the error is what it said, on one line.
func answerOf(name string, output []byte, complaint *bytes.Buffer, err error) (string, error) {
	if err != nil {
		said := strings.Join(strings.Fields(strings.ReplaceAll(complaint.String(), name+": ", "")), " ")
		return "", fmt.Errorf("%s: %s", name, cmp.Or(said, err.Error()))
	}
	return strings.TrimSpace(string(output)), nil
}

// interferes reports whether a variable of the user's could hide the job from squeue or scancel, move its log, or block sbatch.
func interferes(variable string) bool {
	return slices.ContainsFunc([]string{"SQUEUE_", "SCANCEL_", "SBATCH_ERROR=", "SBATCH_WAIT="},
		func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
}
