package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// checkTarget reports why path cannot be written. Else it returns the file that path leads to.
func checkTarget(path string, inputs []string) (target string, err error) {
	if path == "" {
		return "", errors.New("the output file's name is empty")
	}
	switch old, err := os.Stat(path); {
	case err != nil:
		target, err = checkNew(path, err)
		if err != nil {
			return "", err
		}
	case old.IsDir():
		return "", refusal(path, "it is a folder; name a file")
	case !old.Mode().IsRegular():
		return path, nil
	default:
		target, err = checkOld(path, old, inputs)
		if err != nil {
			return "", err
		}
	}
	// Only making a file tells for sure whether the folder takes one.
	probe, err := createBeside(target)
	if err != nil {
		return "", refusal(path, "no file can be made in the folder %s (%v); choose another", filepath.Dir(target), bare(err))
	}
	probe.Close()
	return target, failure(path, os.Remove(probe.Name()))
}

func checkNew(path string, absence error) (target string, err error) {
	if link, err := os.Readlink(path); err == nil {
		return "", refusal(path, "it is a link to %s, which is not there; remove the link, or name that file", link)
	}
	folder, name := filepath.Split(path) // unlike Dir, this leaves "link/.." to the system
	if info, err := os.Stat(folder + "."); err != nil || !info.IsDir() {
		return "", refusal(path, "there is no folder %s; create it first", filepath.Dir(path))
	}
	if !errors.Is(absence, fs.ErrNotExist) { // as for a name that is too long
		return "", failure(path, absence)
	}
	folder, err = resolve(folder + ".")
	return filepath.Join(folder, name), failure(path, err)
}

func checkOld(path string, old fs.FileInfo, inputs []string) (target string, err error) {
	for _, input := range inputs {
		if sameFile(input, path) {
			return "", refusal(path, "it is an input; choose another name")
		}
	}
	// A draft could replace the file whatever its permissions, and root may open any file.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		file.Close()
	}
	if old.Mode().Perm()&0o222 == 0 || errors.Is(err, fs.ErrPermission) {
		return "", refusal(path, "it is read-only; remove it, or choose another name")
	}
	target, err = resolve(path)
	return target, failure(path, err)
}

// resolve returns the absolute path, free of links, of something that exists.
func resolve(path string) (string, error) {
	path, err := filepath.EvalSymlinks(path)
	if err != nil || filepath.IsAbs(path) {
		return path, err
	}
	here, err := os.Getwd()
	if err == nil {
		here, err = filepath.EvalSymlinks(here)
	}
	return filepath.Join(here, path), err
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// isStream reports whether path is a device or a pipe.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

func nameBeside(target string) string {
	return filepath.Join(filepath.Dir(target), ".layq-"+rand.Text())
}

// createBeside makes a new file in target's folder. Unlike os.CreateTemp, it leaves the permissions to the umask.
func createBeside(target string) (*os.File, error) {
	return os.OpenFile(nameBeside(target), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func refusal(path, format string, args ...any) error {
	return fmt.Errorf("cannot write %s: %s", path, fmt.Sprintf(format, args...))
}

// failure blames the file by the name that the user knows. Nil stays nil.
func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", path, bare(err))
}

// bare strips the operation and the paths from an error of the system.
func bare(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
