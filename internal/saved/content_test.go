package saved

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"testing"

	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

func TestAnIndexThatChangesInUseGivesAnErrorOrTheRightAnswer(t *testing.T) {
	s := random(t, 2, 4*leastIndexed)
	data, other := save(t, s.Top.Layout()), save(t, random(t, 4, 8*leastIndexed).Top.Layout())
	for name, now := range map[string][]byte{"emptied": nil, "cut": data[:len(data)/20], "written over": other} {
		path := filepath.Join(t.TempDir(), "chip.lqx")
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
		open := func() *layout.Layout {
			file := must(os.Open(path))
			defer file.Close()
			l := must(Open(t.Context(), file, nil))
			t.Cleanup(func() { l.Close() })
			return (*layout.Layout)(l.Handle())
		}
		used, unused := open(), open()
		before := describe(used)
		if err := os.WriteFile(path, now, 0o600); err != nil {
			t.Fatal(err)
		}

		// What has been read stays as it was.
		sameWindows(t, s, used)
		if describe(used) != before {
			t.Errorf("%s: the layout has changed", name)
		}

		var queries sync.WaitGroup
		for seed := range uint64(8) {
			queries.Go(func() {
				q := layout.Query{Window: s.Window(rand.New(rand.NewPCG(seed, 0)))}
				got, err := must(unused.Top("top")).Count(t.Context(), q)
				if err == nil && got != must(s.Flat.Count(t.Context(), q)) || err != nil && !errors.Is(err, errChanged) {
					t.Errorf("%s: %d shapes, error %v", name, got, err)
				}
			})
		}
		queries.Wait()
		if err := model.Unwrap(unused).Err(); !errors.Is(err, errChanged) {
			t.Errorf("%s: error %v", name, err)
		}
	}
}

func TestAGuardTurnsAFaultIntoAnErrorOnEveryGoroutine(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("an index is not mapped here")
	}
	s, path, guard := random(t, 2, 4*leastIndexed), filepath.Join(t.TempDir(), "chip.lqx"), new(Guard)
	if err := os.WriteFile(path, save(t, s.Top.Layout()), 0o600); err != nil {
		t.Fatal(err)
	}
	file := must(os.Open(path))
	defer file.Close()
	l := (*layout.Layout)(must(Open(WithGuard(t.Context(), guard), file, nil)).Handle())
	defer l.Close()
	sameWindows(t, s, l)
	if err := errors.Join(guard.Err(), os.Truncate(path, 0)); err != nil {
		t.Fatal(err)
	}
	read := func() (err error) {
		defer guard.Enter(&err)()
		describe(l)
		return nil
	}
	var readers sync.WaitGroup
	for range 8 {
		readers.Go(func() {
			if err := read(); !errors.Is(err, errChanged) {
				t.Errorf("error %v", err)
			}
		})
	}
	readers.Wait()
}
