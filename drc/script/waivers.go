package script

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/layq/layq/drc/internal/lyrdb"
)

// waivers are a database that KLayout's marker browser has saved beside a report. An item of the report takes the tags and the
// comment of the one there that has the same category, cell and values. No item is left out.
type waivers struct {
	tags  []lyrdb.Tag
	notes map[string]lyrdb.Notes
}

// readWaivers returns none if there is no such file.
func readWaivers(path string) (waivers, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return waivers{}, nil
	} else if err != nil {
		return waivers{}, err
	}
	defer file.Close()
	d, err := lyrdb.Read(file)
	if err != nil {
		return waivers{}, fmt.Errorf("%s: %w", path, err)
	}
	w := waivers{tags: d.Tags, notes: map[string]lyrdb.Notes{}}
	for _, item := range d.Items {
		w.notes[itemKey(item.Category, item.Cell, bytesOf(item.Values))] = item.Notes
	}
	return w, nil
}

func itemKey(category, cell string, values [][]byte) string {
	return category + "\x00" + cell + "\x00" + string(bytes.Join(values, []byte{0}))
}

// joinTags returns the first tag of each name.
func joinTags(lists ...[]lyrdb.Tag) (all []lyrdb.Tag) {
	for _, tag := range slices.Concat(lists...) {
		if !slices.ContainsFunc(all, func(t lyrdb.Tag) bool { return t.Name == tag.Name }) {
			all = append(all, tag)
		}
	}
	return all
}

// apply returns an item's notes with those of its waiver.
func (w waivers) apply(own lyrdb.Notes, category, cell string, values [][]byte) lyrdb.Notes {
	if len(w.notes) == 0 {
		return own
	}
	theirs := w.notes[itemKey(category, cell, values)]
	own.Tags, own.Comment = strings.Trim(own.Tags+","+theirs.Tags, ","), cmp.Or(theirs.Comment, own.Comment)
	return own
}
