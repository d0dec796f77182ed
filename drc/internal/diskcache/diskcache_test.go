package diskcache

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/layq/layq/drc/internal/flat"
)

var shelfName = flat.HashOf([]byte("shelf"))

func keyOf(value string) flat.Hash { return flat.HashOf([]byte(value)) }

// use opens a folder for one run, and returns what closing it gives.
func use(t testing.TB, path string, limit int64, run func(*Shelf)) error {
	t.Helper()
	f, err := Open(path, limit)
	if err != nil {
		t.Error(err)
		return err
	}
	run(f.Shelf(shelfName))
	return f.Close()
}

// put keeps values in one run, each under its own hash.
func put(t testing.TB, path string, limit int64, values ...string) error {
	return use(t, path, limit, func(s *Shelf) {
		for _, value := range values {
			s.Put(keyOf(value), new(Note), []byte(value))
		}
	})
}

// count returns how many of some values are found. One that has changed fails the test.
func count(t testing.TB, path string, values ...string) (found int) {
	t.Helper()
	_ = use(t, path, 1<<30, func(s *Shelf) {
		for _, want := range values {
			if got, has := s.Get(keyOf(want), func(*Note) bool { return true }); has && string(got) != want {
				t.Errorf("got %q for %q", got, want)
			} else if has {
				found++
			}
		}
	})
	return found
}

func onlyPack(t testing.TB, path string) (name string, content []byte) {
	t.Helper()
	names, _ := filepath.Glob(filepath.Join(path, "*"))
	if len(names) != 1 {
		t.Fatalf("the folder holds %v", names)
	}
	content, err := os.ReadFile(names[0])
	if err != nil {
		t.Fatal(err)
	}
	return names[0], content
}

func write(t testing.TB, name string, content []byte) {
	t.Helper()
	if err := os.WriteFile(name, content, 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestANoteDecidesBetweenValues(t *testing.T) {
	path := t.TempDir()
	for i := range byte(3) {
		_ = use(t, path, 1<<20, func(s *Shelf) { s.Put(keyOf("key"), &Note{i}, []byte{i}) })
	}
	_ = use(t, path, 1<<20, func(s *Shelf) {
		for i := range byte(4) {
			if got, found := s.Get(keyOf("key"), func(n *Note) bool { return n[0] == i }); found != (i < 3) || found && got[0] != i {
				t.Errorf("note %d gives %v, %v", i, got, found)
			}
		}
	})
}

func TestAnyDamageIsAMiss(t *testing.T) {
	path, values := t.TempDir(), []string{"one", "two", ""}
	if err := put(t, path, 1<<20, values...); err != nil || count(t, path, values...) != 3 {
		t.Fatalf("the values were not kept: %v", err)
	}
	name, pack := onlyPack(t, path)
	for i := range pack {
		flipped := bytes.Clone(pack)
		flipped[i] ^= 0x10
		for damage, content := range map[string][]byte{"flipped": flipped, "cut": pack[:i], "beheaded": pack[i+1:]} {
			write(t, name, content)
			if count(t, path, values...) == 3 {
				t.Errorf("a pack that is %s at byte %d reads as whole", damage, i)
			}
		}
	}
}

func TestAnotherProgramsResultsAreAMiss(t *testing.T) {
	path, theirs := t.TempDir(), t.TempDir()
	other, err := Open(theirs, 1<<20)
	if err != nil {
		t.Fatal(err)
	}
	other.version = keyOf("another build")
	other.Shelf(shelfName).Put(keyOf("one"), new(Note), []byte("not one"))
	if err := errors.Join(other.Close(), put(t, path, 1<<20, "two")); err != nil {
		t.Fatal(err)
	}
	ours, _ := onlyPack(t, path)
	_, foreign := onlyPack(t, theirs)
	write(t, ours, foreign)
	if count(t, theirs, "one")+count(t, path, "one") > 0 {
		t.Error("a foreign value was found")
	}
}

func TestRunsShareAFolder(t *testing.T) {
	path, values := t.TempDir(), strings.Fields("a b c d e f g h")
	var runs sync.WaitGroup
	for _, value := range values {
		runs.Go(func() {
			if err := put(t, path, 1<<20, value); err != nil || count(t, path, values...) == 0 {
				t.Errorf("%s was not kept: %v", value, err)
			}
		})
	}
	runs.Wait()
	if count(t, path, values...) != len(values) {
		t.Error("some values are lost")
	}
}

func TestPastTheLimitThePacksUsedLongestAgoGo(t *testing.T) {
	path, long := t.TempDir(), func(i int) string { return fmt.Sprintf("%1000d", i) }
	write(t, filepath.Join(path, "notes.txt"), make([]byte, 9000))
	for i := range 3 {
		if err := put(t, path, 2500, long(i)); err != nil {
			t.Fatal(err)
		}
		names, _ := filepath.Glob(filepath.Join(path, "*"))
		for _, name := range names { // an hour passes
			if info, err := os.Stat(name); err == nil {
				_ = os.Chtimes(name, time.Time{}, info.ModTime().Add(-time.Hour))
			}
		}
		if count(t, path, long(0)) != 1 {
			t.Errorf("the value that is in use is gone after run %d", i)
		}
	}
	if _, err := os.Stat(filepath.Join(path, "notes.txt")); err != nil || count(t, path, long(1)) != 0 || count(t, path, long(2)) != 1 {
		t.Errorf("the wrong files were removed: %v", err)
	}
	path = t.TempDir()
	if err := put(t, path, 2500, long(3), long(4), long(5)); !errors.Is(err, errFull) || count(t, path, long(3), long(4), long(5)) != 2 {
		t.Errorf("a run that outgrows the cache does not keep what fits: %v", err)
	}
}

func TestAFailureToWriteCostsOnlyTheCaching(t *testing.T) {
	path := filepath.Join(t.TempDir(), "cache")
	err := use(t, path, 1<<20, func(s *Shelf) {
		_ = os.Remove(path)
		s.Put(keyOf("one"), new(Note), []byte("one"))
	})
	if err == nil || count(t, path, "one") != 0 {
		t.Errorf("got %v", err)
	}
}

func FuzzPack(f *testing.F) {
	path := f.TempDir()
	if err := put(f, path, 1<<20, "one", "two"); err != nil {
		f.Fatal(err)
	}
	name, pack := onlyPack(f, path)
	f.Add(pack)
	f.Fuzz(func(t *testing.T, content []byte) {
		path := t.TempDir()
		write(t, filepath.Join(path, filepath.Base(name)), content)
		count(t, path, "one", "two")
	})
}
