//go:build unix

package slurm

import (
	"context"
	"errors"
	"maps"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// pretend puts scripts in place of Slurm's commands. Each adds its arguments to the file NAME.args.
func pretend(t *testing.T, sbatch, squeue, scancel string) {
	folder := t.TempDir()
	t.Chdir(folder)
	t.Setenv("PATH", folder+":"+os.Getenv("PATH"))
	for name, body := range map[string]string{"sbatch": sbatch, "squeue": squeue, "scancel": scancel} {
		if err := os.WriteFile(name, []byte("#!/bin/sh\necho \"$@\" >>"+name+".args\n"+body), 0o755); err != nil {
			t.Fatal(err)
		}
	}
}

func wantFile(t *testing.T, path, want string) {
	t.Helper()
	if got, _ := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q, want %q", path, got, want)
	}
}

func submit(t *testing.T) *Job {
	t.Helper()
	job, err := Submit(t.Context(), Array{Name: "n", Tasks: []int{1, 2, 3, 5}, Script: "true", Log: "%a.log", Options: []string{"--time=5"}})
	if err != nil {
		t.Fatal(err)
	}
	return job
}

func TestWaitOutlastsSilenceAndRemembersWhatSlurmForgets(t *testing.T) {
	t.Setenv("SQUEUE_PARTITION", "other")
	pretend(t, "cat >script; echo Welcome; echo '77;far'", `
		[ -n "$SQUEUE_PARTITION" ] && exit
		case $(($(wc -l <squeue.args))) in
		1) printf 'CLUSTER: far\n1 COMPLETED\n2 RUNNING\n3 COMPLETING\n5 PENDING\n';;
		2) echo 'Unable to contact slurm controller' >&2; exit 1;;
		3) printf '2 TIMEOUT\n3 COMPLETED\n5 RUNNING\n';;
		*) echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1;;
		esac`, "")
	var shown int
	states, err := submit(t).Wait(t.Context(), func(p Progress) { shown = 10*shown + p.Ended })
	if want := map[int]string{1: Completed, 2: "TIMEOUT", 3: Completed}; err != nil || !maps.Equal(states, want) || shown != 13 {
		t.Errorf("got %v, %v after progress %d; want %v", states, err, shown, want)
	}
	folder, _ := os.Getwd()
	wantFile(t, "sbatch.args", "--job-name=n --time=5 --parsable --array=1-3,5 --output="+folder+"/%a.log --open-mode=truncate\n")
	wantFile(t, "script", "#!/bin/sh\ntrue\n")
	wantFile(t, "scancel.args", "")
}

func TestTheReasonIsGivenWhileNothingRuns(t *testing.T) {
	pretend(t, "echo 77", `
		case $(($(wc -l <squeue.args))) in
		1) echo 1 PENDING None;;
		2) printf '1 RUNNING None\n2 PENDING Resources\n';;
		3) printf '1 COMPLETED None\n2 PENDING ReqNodeNotAvail, Reserved for maintenance\n';;
		esac`, "")
	var reasons []string
	_, err := submit(t).Wait(t.Context(), func(p Progress) { reasons = append(reasons, p.HeldUp) })
	if got := strings.Join(reasons, "|"); got != "||ReqNodeNotAvail, Reserved for maintenance" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestSbatchOutlastsASignal(t *testing.T) {
	pretend(t, "kill -INT $$; kill -HUP $$; echo 77", "", "")
	if job := submit(t); job.ID != "77" {
		t.Errorf("got %+v", job)
	}
}

func TestAJobWhoseIDNobodyTakesIsCancelled(t *testing.T) {
	for answer, want := range map[string]string{"echo 77": "77\n", "echo Welcome; echo '77;far'": "--clusters=far 77\n", "exit 1": ""} {
		pretend(t, answer, "", "")
		_ = exec.Command("/bin/sh", "-c", sbatchScript, "true").Run()
		wantFile(t, "scancel.args", want)
	}
}

func TestAnEndedContextCancelsTheJob(t *testing.T) {
	pretend(t, "echo '77;far'", "echo 1 RUNNING", "")
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := submit(t).Wait(ctx, func(Progress) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	wantFile(t, "scancel.args", "--clusters=far 77\n")
}

func TestAJobThatStaysIsNamed(t *testing.T) {
	pretend(t, "echo 77", "echo 1 RUNNING", "exit 1")
	ctx, cancel := context.WithCancel(t.Context())
	_, err := submit(t).Wait(ctx, func(Progress) { cancel() })
	if err == nil || errors.Is(err, context.Canceled) || !strings.HasSuffix(err.Error(), "run scancel 77") {
		t.Errorf("got %v", err)
	}
}

func TestSubmitPassesOnComplaints(t *testing.T) {
	for script, want := range map[string]string{
		"printf 'sbatch: error: invalid partition\\nsbatch: error: failed\\n' >&2; exit 1": "sbatch: error: invalid partition error: failed",
		"echo maybe": `sbatch answered "maybe"`,
	} {
		pretend(t, script, "", "")
		if _, err := Submit(t.Context(), Array{Tasks: []int{1}}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestQuotedWordsReachTheCommandUnchanged(t *testing.T) {
	for _, word := range []string{"", "a b", "it's", `$HOME "x" \`, "`id`;*", "two\n#SBATCH lines"} {
		if got, err := exec.Command("sh", "-c", "printf %s "+Quote(word)).Output(); err != nil || string(got) != word {
			t.Errorf("%q became %q, %v", word, got, err)
		}
	}
}
