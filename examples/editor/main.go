// Editor is the loop at the heart of a layout editor: it changes the top cell of a layout, and
// knows its violations after every edit. It reads a command a line, in database units, and answers
// each with the number of violations. The deck is a built-in one, a Starlark file or a KLayout script.
//
//	printf 'check\ndraw 68/20 0 0 100 100\nundo\n' | go run ./examples/editor chip.gds sky130
//
// The commands are:
//
//	check                      do nothing
//	draw L/D X1 Y1 X2 Y2       add a box
//	erase L/D X1 Y1 X2 Y2      delete the cell's own shapes on a layer whose bounds touch the window
//	shift X1 Y1 X2 Y2 DX DY    move the placements whose bounds touch the window
//	undo                       take the last edit back
//	save FILE                  write the layout
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/layq/layq"
	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/drc/script"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

func main() {
	err := errors.New("usage: editor FILE DECK")
	if len(os.Args) == 3 {
		err = edit(context.Background(), os.Args[1], os.Args[2], os.Stdin, os.Stdout)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "editor:", err)
		os.Exit(2)
	}
}

func edit(ctx context.Context, file, deckName string, commands io.Reader, answers io.Writer) error {
	chip, err := layq.Open(ctx, file)
	if err != nil {
		return err
	}
	checker, err := drc.NewChecker(ctx, chip.Cell, loader(deckName, file), drc.Options{})
	if err != nil {
		return err
	}
	defer checker.Close()

	s := session{editor: layout.NewEditor(chip.Layout()), top: chip.Cell}
	lines := bufio.NewScanner(commands)
	for lines.Scan() {
		line := strings.TrimSpace(lines.Text())
		if line == "" {
			continue
		}
		if err := s.do(ctx, line); err != nil {
			return fmt.Errorf("%q: %w", line, err)
		}
		if _, err := checker.Update(ctx, s.top); err != nil {
			return err
		}
		if _, err := fmt.Fprintln(answers, checker.Violations()); err != nil {
			return err
		}
	}
	return lines.Err()
}

func loader(name, file string) drc.DeckLoader {
	return func(ctx context.Context, top *layout.Cell) (*drc.Deck, error) {
		if !slices.Contains([]string{".drc", ".lydrc", ".lym"}, filepath.Ext(name)) {
			return deck.Load(ctx, name, deck.Options{Top: top})
		}
		s, err := script.Open(name)
		if err != nil {
			return nil, err
		}
		return s.Deck(ctx, top, script.Options{Layout: file})
	}
}

// A session is a layout that is being edited, and the states that undo goes back to.
type session struct {
	editor  *layout.Editor
	top     *layout.Cell // as it now is
	earlier []layout.Snapshot
}

func (s *session) do(ctx context.Context, line string) (err error) {
	before := s.editor.Snapshot()
	switch verb, rest, _ := strings.Cut(line, " "); verb {
	case "check":
		return nil
	case "save":
		return layq.Write(ctx, strings.TrimSpace(rest), s.editor.Layout())
	case "undo":
		if last := len(s.earlier) - 1; last >= 0 {
			s.editor.Restore(s.earlier[last])
			s.earlier = s.earlier[:last]
		}
	case "draw", "erase":
		err, s.earlier = s.onLayer(ctx, verb, rest), append(s.earlier, before)
	case "shift":
		err, s.earlier = s.shift(ctx, rest), append(s.earlier, before)
	default:
		err = errors.New("the commands are check, draw, erase, shift, undo and save")
	}
	if err == nil {
		s.top, err = s.editor.Layout().Top(s.top.Name())
	}
	return err
}

func (s *session) onLayer(ctx context.Context, verb, arguments string) error {
	var layer layout.Layer
	var a, b geom.Point
	if _, err := fmt.Sscanf(arguments+"\n", "%d/%d %d %d %d %d\n", &layer.Number, &layer.Datatype, &a.X, &a.Y, &b.X, &b.Y); err != nil {
		return fmt.Errorf("%s takes L/D X1 Y1 X2 Y2: %w", verb, err)
	}
	if verb == "draw" {
		_, err := s.editor.AddBox(s.top.Name(), layer, geom.RectOf(a, b))
		return err
	}
	var ids []layout.ID
	query := layout.Query{Window: geom.RectOf(a, b), Layers: []layout.Layer{layer}, ByBounds: true, Own: true}
	for shape, err := range s.top.Search(ctx, query) {
		if err != nil {
			return err
		}
		ids = append(ids, shape.ID())
	}
	return s.editor.Delete(ids...)
}

func (s *session) shift(ctx context.Context, arguments string) error {
	var a, b, by geom.Point
	if _, err := fmt.Sscanf(arguments+"\n", "%d %d %d %d %d %d\n", &a.X, &a.Y, &b.X, &b.Y, &by.X, &by.Y); err != nil {
		return fmt.Errorf("shift takes X1 Y1 X2 Y2 DX DY: %w", err)
	}
	var ids []layout.ID
	for placement, err := range s.top.Placements(ctx, geom.RectOf(a, b)) {
		if err != nil {
			return err
		}
		if !placement.Cell.Extent().Empty() {
			ids = append(ids, placement.ID)
		}
	}
	return s.editor.Move(geom.Place(geom.R0, by), ids...)
}
