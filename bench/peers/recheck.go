package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"os"
	"slices"

	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/gds"
	"github.com/layq/layq/layout"
)

// raceRecheck times a check with a cache, before and after a small edit, against one without.
func (t *track) raceRecheck(ctx context.Context) error {
	layer, err := t.chosenLayer()
	if err != nil {
		return err
	}
	var stream bytes.Buffer
	if err := cmp.Or(t.buildLayq(ctx), gdswrite.Write(ctx, &stream, t.top.Layout())); err != nil {
		return err
	}
	extent := t.top.Extent()
	middle := geom.Point{X: extent.MinX + int32(extent.Width()/2), Y: extent.MinY + int32(extent.Height()/2)}
	edited := withBox(stream.Bytes(), t.top.Name(), layer, geom.RectOf(middle, middle).Grow(50))
	if err := errors.Join(os.WriteFile(t.file("before.gds"), stream.Bytes(), 0o644),
		os.WriteFile(t.file("after.gds"), edited, 0o644)); err != nil {
		return err
	}
	check := func(file, found string, more ...string) float64 {
		args := append([]string{
			"drc", t.file(file), "--top", t.top.Name(), "--deck", cmp.Or(t.deck, "sky130"), "--exit-zero", "--report", t.file(found),
		}, more...)
		for _, variable := range t.variables {
			args = append(args, "--rd", variable)
		}
		return least(1, func() { // a second run would find its own results in the cache
			if err == nil {
				_, err = output(ctx, t.file("layq.exe"), args...)
			}
		})
	}
	first, again := check("before.gds", "first.json", "--cache", t.file("cache")), check("after.gds", "again.json", "--cache", t.file("cache"))
	fresh := check("after.gds", "fresh.json")
	cached, errCached := os.ReadFile(t.file("again.json"))
	want, errFresh := os.ReadFile(t.file("fresh.json"))
	if err := cmp.Or(err, errCached, errFresh); err != nil {
		return err
	}
	if !bytes.Equal(cached, want) {
		return errors.New("the report from the cache is not that of a fresh check")
	}
	t.printRatio(t.work+", the first check", "no cache", fresh, first)
	t.printRatio(t.work+", after an edit", "no cache", fresh, again)
	return nil
}

// withBox returns a sound GDSII stream with one more box in a cell.
func withBox(stream []byte, cell string, layer layout.Layer, box geom.Rect) []byte {
	var element []byte
	record := func(kind gds.Type, format byte, data any) {
		element = append(binary.BigEndian.AppendUint16(element, uint16(gds.HeadSize+binary.Size(data))), byte(kind), format)
		element, _ = binary.Append(element, binary.BigEndian, data)
	}
	corners := box.Corners()
	record(gds.Boundary, gds.NoData, []byte{})
	record(gds.Layer, gds.Int16, uint16(layer.Number))
	record(gds.Datatype, gds.Int16, uint16(layer.Datatype))
	record(gds.XY, gds.Int32, append(corners[:], corners[0]))
	record(gds.EndEl, gds.NoData, []byte{})
	for at := 0; ; {
		end := at + int(binary.BigEndian.Uint16(stream[at:]))
		if gds.Type(stream[at+2]) == gds.StrName && string(bytes.TrimRight(stream[at+gds.HeadSize:end], "\x00")) == cell {
			return slices.Concat(stream[:end], element, stream[end:])
		}
		at = end
	}
}
