package saved

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
)

// Reading a source to compare it costs time at each open, so its size decides when that is done.
const (
	// alwaysCompared also covers a small file that is rewritten within one tick of the file system's clock.
	alwaysCompared = 4 << 20
	// comparedWithoutChangeTime applies where only the modification time is known, which a tool can put back.
	comparedWithoutChangeTime = 64 << 20
	// largestCompared applies when a time differs, as after a copy or a checkout. A larger source has no checksum.
	largestCompared = 1 << 30
)

// A source is the state of a file that a saved index was made from, directly or through other indexes.
type source struct {
	relative string // the path from the index's folder, with slashes
	absolute string // for when the index has moved away, or comes through a pipe; or ""
	size     int64
	modified int64 // nanoseconds since 1970
	changed  int64 // likewise, from [changeTime]; or 0
	checksum uint32
	summed   bool // the checksum was taken
}

// An Origin is where a new index comes from, and where it will lie. The zero Origin is unknown.
type Origin struct {
	folder  string   // of the index
	sources []source // none if the layout comes through a pipe
}

// OriginOf notes the state of the file at path, for the index that will be at indexPath. Call it before reading the file.
func OriginOf(path, indexPath string) Origin {
	o := Origin{folder: folderOf(resolved(indexPath))}
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return o
	}
	s := source{
		absolute: filepath.Join(folderOf(path), filepath.Base(path)), size: info.Size(), modified: info.ModTime().UnixNano(),
		changed: changeTime(path),
	}
	if s.size <= largestCompared {
		s.checksum, err = checksumOfFile(path)
		s.summed = err == nil // reading the layout will report the fault
	}
	o.sources = []source{s}
	return o
}

// with returns the origin's source, and then those of the index that it is, all with paths from the new index.
func (o Origin) with(inherited []source) (all []source) {
	for _, s := range append(o.sources, inherited...) {
		relative, _ := filepath.Rel(o.folder, s.absolute) // empty from another drive
		s.relative = filepath.ToSlash(relative)
		all = append(all, s)
	}
	return all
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

// find looks for the source beside the index at indexPath, and then where it was when the index
// was saved. It notes the path in s.absolute, and returns the name to show. Info is nil if the source is gone.
func (s *source) find(indexPath string) (name string, info os.FileInfo) {
	beside := filepath.Join(folderOf(resolved(indexPath)), filepath.FromSlash(s.relative))
	if info, err := os.Stat(beside); err == nil && info.Mode().IsRegular() {
		s.absolute = beside
		return s.relative, info
	}
	if info, err := os.Stat(s.absolute); err == nil && info.Mode().IsRegular() {
		return s.absolute, info
	}
	s.absolute = cmp.Or(s.absolute, beside)
	return "", nil
}

// check returns a warning if the file that [source.find] found has changed, or may have; and else "".
func (s *source) check(name string, info os.FileInfo) string {
	changed := fmt.Sprintf("its source %q has changed since the index was saved; %s", name, remedy)
	if info.Size() != s.size {
		return changed
	}
	sameTimes, compared := info.ModTime().UnixNano() == s.modified, int64(comparedWithoutChangeTime)
	if now := changeTime(s.absolute); now != 0 && s.changed != 0 {
		sameTimes, compared = sameTimes && now == s.changed, alwaysCompared
	}
	if s.summed && (!sameTimes || s.size <= compared) {
		switch sum, err := checksumOfFile(s.absolute); {
		case err != nil:
		case sum == s.checksum:
			return ""
		default:
			return changed
		}
	}
	if sameTimes {
		return ""
	}
	return fmt.Sprintf("its source %q has another time stamp, so it may have changed; if so, %s", name, remedy)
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
