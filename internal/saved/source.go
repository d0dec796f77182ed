package saved

import (
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
)

// largestCompared is the largest source that is read when only its time has changed, as by a copy or a checkout.
const largestCompared = 64 << 20

// A Source is the state of the file that a saved index is made from. The zero Source is no file.
type Source struct {
	path     string // from the index's folder, with slashes
	size     int64
	modified int64  // nanoseconds since 1970
	checksum uint32 // if size is at most largestCompared
}

// SourceOf notes the state of the file at path, for the index that will be at
// indexPath. Call it before reading the file. For a pipe, it returns the zero Source.
func SourceOf(path, indexPath string) Source {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return Source{}
	}
	relative, err := filepath.Rel(folderOf(resolved(indexPath)), filepath.Join(folderOf(path), filepath.Base(path)))
	if err != nil {
		return Source{}
	}
	s := Source{path: filepath.ToSlash(relative), size: info.Size(), modified: info.ModTime().UnixNano()}
	if s.size <= largestCompared {
		s.checksum, _ = checksumOfFile(path) // reading the layout will report any fault
	}
	return s
}

// folderOf returns the folder that holds path, as an absolute path without links.
func folderOf(path string) string {
	folder := filepath.Dir(path)
	if absolute, err := filepath.Abs(folder); err == nil {
		folder = absolute
	}
	return resolved(folder)
}

func resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// check returns a warning if the source is still there and has changed, and else "".
func (s Source) check(indexPath string) string {
	path := filepath.Join(folderOf(resolved(indexPath)), filepath.FromSlash(s.path))
	info, err := os.Stat(path)
	switch {
	case err != nil || !info.Mode().IsRegular():
		return ""
	case info.Size() != s.size:
	case info.ModTime().UnixNano() == s.modified:
		return ""
	case s.size > largestCompared:
		return fmt.Sprintf("its source %q has another modification time, so it may have changed; if so, %s", s.path, remedy)
	default:
		if sum, err := checksumOfFile(path); err == nil && sum == s.checksum {
			return ""
		}
	}
	return fmt.Sprintf("its source %q has changed since the index was saved; %s", s.path, remedy)
}

func checksumOfFile(path string) (uint32, error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	sum := crc32.New(crc32.MakeTable(crc32.Castagnoli))
	_, err = io.Copy(sum, io.LimitReader(file, largestCompared))
	return sum.Sum32(), err
}
