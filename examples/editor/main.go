// Editor is the loop at the heart of a layout editor: it draws, finds, moves
// and erases boxes, and keeps an index of them up to date.
//
//	printf 'draw 0 0 100 20\nmove 0 0 5 5 0 50\nfind 0 0 200 200\n' | go run ./examples/editor
package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

func main() {
	if err := edit(os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "editor:", err)
		os.Exit(2)
	}
}

// A drawing keeps its own boxes; the index knows only their ids.
type drawing struct {
	boxes []geom.Rect // by id
	index dynbucket.Index
}

func (d *drawing) draw(box geom.Rect) uint32 {
	id := uint32(len(d.boxes))
	d.boxes = append(d.boxes, box)
	d.index.Insert(box, id)
	return id
}

// find returns the boxes that touch window, oldest first.
func (d *drawing) find(window geom.Rect) []uint32 {
	ids := d.index.AppendSearch(nil, window)
	slices.Sort(ids)
	return ids
}

func (d *drawing) erase(id uint32) { d.index.Delete(d.boxes[id], id) }

func (d *drawing) move(id uint32, by geom.Point) error {
	moved, fits := geom.Place(geom.R0, by).Bounds(d.boxes[id])
	if !fits {
		return fmt.Errorf("box %d would leave the coordinate range", id)
	}
	d.erase(id)
	d.boxes[id] = moved
	d.index.Insert(moved, id)
	return nil
}

// obey does one command, and returns the boxes that it concerned.
func (d *drawing) obey(line string) (verb string, ids []uint32, err error) {
	var a, b, by geom.Point
	n, _ := fmt.Sscan(line, &verb, &a.X, &a.Y, &b.X, &b.Y, &by.X, &by.Y) // n tells how far it got
	switch window := geom.RectOf(a, b); {
	case verb == "draw" && n == 5:
		ids = []uint32{d.draw(window)}
	case verb == "find" && n == 5:
		ids = d.find(window)
	case verb == "erase" && n == 5:
		ids = d.find(window)
		for _, id := range ids {
			d.erase(id)
		}
	case verb == "move" && n == 7:
		ids = d.find(window)
		for i := 0; err == nil && i < len(ids); i++ {
			err = d.move(ids[i], by)
		}
	case n > 0:
		err = fmt.Errorf("%q is not draw, find or erase X1 Y1 X2 Y2, or move X1 Y1 X2 Y2 DX DY", line)
	}
	return verb, ids, err
}

func edit(commands io.Reader, out io.Writer) error {
	var d drawing
	lines := bufio.NewScanner(commands)
	for lines.Scan() {
		verb, ids, err := d.obey(lines.Text())
		if err != nil {
			return err
		}
		for _, id := range ids {
			fmt.Fprintln(out, verb, id, d.boxes[id])
		}
	}
	return lines.Err()
}
