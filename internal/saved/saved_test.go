package saved

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

func random(t testing.TB, seed uint64, topShapes int) *layouttest.Sample {
	return layouttest.Random(t, seed, layouttest.Options{
		TopShapes: topShapes, Placements: topShapes / 3, Slanted: true, OffGrid: seed%2 == 1, Degenerate: true,
	})
}

func save(t testing.TB, l *layout.Layout) []byte {
	t.Helper()
	var data bytes.Buffer
	if err := Write(t.Context(), &data, model.Unwrap(l), Origin{}); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func open(data []byte, keep func(model.Layer) bool) (*layout.Layout, error) {
	l, err := Read(bytes.NewReader(data), "", keep)
	return (*layout.Layout)(l.Handle()), err
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// describe returns all that is known of a layout.
func describe(l *layout.Layout) string {
	inner := model.Unwrap(l)
	names := map[model.Layer]string{}
	for layer, all := range inner.LayerNames {
		names[layer] = strings.Join(all, "=")
	}
	text := fmt.Sprintln(inner.Unit, inner.Library, inner.Warnings, names, inner.Layers, inner.Fingerprint(), len(inner.Named()))
	for _, c := range inner.Cells {
		text += fmt.Sprintln(c.Name, c.Depth, c.OffGrid(), slices.Contains(inner.Tops(), c), c.Extent, c.Shapes, c.Labels)
		for _, layer := range c.Layers {
			text += fmt.Sprintln(" ", inner.Layers[layer.ID], layer.Slanted, layer.Extent, layer.Shapes, layer.Labels)
		}
	}
	return text + layouttest.Dump(l)
}

// sameWindows compares counts in l with those in the flattened layout.
func sameWindows(t *testing.T, s *layouttest.Sample, l *layout.Layout, layers ...layout.Layer) {
	t.Helper()
	top, rng := must(l.Top("top")), rand.New(rand.NewPCG(1, 0))
	for range 30 {
		q := layout.Query{Window: s.Window(rng), Layers: layers}
		if got, err := top.Count(t.Context(), q); err != nil || got != must(s.Flat.Count(t.Context(), q)) {
			t.Fatalf("%v: %d shapes, error %v; the flat layout differs", q, got, err)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	for seed, topShapes := range []int{10, 30, 300, 4 * leastIndexed} {
		s := random(t, uint64(seed), topShapes)
		data := save(t, s.Top.Layout())
		l := must(open(data, nil))
		if describe(l) != describe(s.Top.Layout()) {
			t.Errorf("seed %d: the layout has changed", seed)
		}
		sameWindows(t, s, l)
		if !bytes.Equal(save(t, l), data) {
			t.Errorf("seed %d: saving it again gives other bytes", seed)
		}
		chosen := layout.Layer{Number: 2}
		l = must(open(data, func(l model.Layer) bool { return l == model.Layer(chosen) }))
		if got := must(l.Top("top")).Summaries(); len(got) != 1 || got[0] != s.Top.Summaries()[1] {
			t.Errorf("seed %d: one layer reads as %v", seed, got)
		}
		sameWindows(t, s, l, chosen)
	}
}

func TestPropertiesAndLayerNamesAreKept(t *testing.T) {
	original := layouttest.Annotated(t).Layout()
	if got, want := describe(must(open(save(t, original), nil))), describe(original); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

// Each file was written by a release of its time: version 2 by commit 117bb00. They must never be made anew.
func TestEarlierVersionsOpen(t *testing.T) {
	for _, name := range []string{"version1", "version2"} {
		t.Run(name, func(t *testing.T) { checkStored(t, "testdata/"+name) })
	}
}

func checkStored(t *testing.T, stem string) {
	file := must(os.Open(stem + ".lqx"))
	defer file.Close()
	l := must(Open(t.Context(), file, nil))
	defer l.Close()
	want := strings.ReplaceAll(string(must(os.ReadFile(stem+".txt"))), "\r\n", "\n")
	if got := describe((*layout.Layout)(l.Handle())); got != want || l.Err() != nil {
		t.Errorf("error %v, and it reads as\n%s", l.Err(), got)
	}
}

func TestDamageGivesAnErrorOrTheRightAnswer(t *testing.T) {
	checkDamage(t, random(t, 1, 9).Top.Layout())
	checkDamage(t, layouttest.Annotated(t).Layout())
	checkDamage(t, layouttest.Library(t))
}

func checkDamage(t *testing.T, original *layout.Layout) {
	content := func(l *layout.Layout) string { return layouttest.Dump(l) + layouttest.Facts(l) }
	data, want := save(t, original), content(original)
	for at := range data {
		if _, err := open(data[:at], nil); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Fatalf("cut at %d: %v", at, err)
		}
		changed := slices.Clone(data)
		changed[at] ^= 1 << (at % 8)
		if l, err := open(changed, nil); err == nil && content(l) != want && l.Err() == nil {
			t.Fatalf("a change at %d goes unnoticed", at)
		}
	}
}

func TestDamageIsFoundAtFirstUse(t *testing.T) {
	data := save(t, random(t, 1, 30).Top.Layout())
	data[headerSize]++
	top := must(must(open(data, nil)).Top("top"))
	if err := top.Layout().Err(); err != nil {
		t.Errorf("before any query: %v", err)
	}
	var err error
	for _, last := range must(top.Layout().Top("c0")).Search(t.Context(), layout.Query{Window: geom.Everywhere()}) {
		err = last
	}
	if want := `byte 16, cell "c0": the saved index is damaged in its shapes`; !strings.HasPrefix(fmt.Sprint(err), want) {
		t.Errorf("got %v, want %s", err, want)
	}
	if err := Write(t.Context(), io.Discard, model.Unwrap(top.Layout()), Origin{}); err == nil {
		t.Error("a damaged layout was saved")
	}
}

func TestIndexesAreUsedOrRebuilt(t *testing.T) {
	s := random(t, 2, 4*leastIndexed)
	data := save(t, s.Top.Layout())
	usable := func(data []byte) (count int) {
		file := &store{content: inMemory(data), size: uint64(len(data))}
		must(file.open("", nil))
		for section := range file.indexes() {
			if file.Index(section, 1<<20) != nil {
				count++
			}
		}
		sameWindows(t, s, must(open(data, nil)))
		return count
	}
	all := usable(data)
	damaged, newer := slices.Clone(data), slices.Clone(data)
	damaged[len(data)-footerSize-1000]++
	newer[len(data)-footerSize+2*extentSize]++
	sign(newer)
	if got := [...]int{all, usable(damaged), usable(newer)}; got != [...]int{4, 3, 0} {
		t.Errorf("usable indexes when sound, damaged and of another version: %v", got)
	}
}

func TestNewerVersionSaysSo(t *testing.T) {
	if _, err := open([]byte(magic+"\x04\x00\x00\x00"), nil); err == nil || !strings.Contains(err.Error(), "version 4, from a newer release") {
		t.Errorf("got %v", err)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Write(ctx, io.Discard, model.Unwrap(random(t, 1, 9).Top.Layout()), Origin{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// sign puts right every checksum that it can find, so that damage reaches the checks behind them.
func sign(data []byte) {
	if len(data) < footerSize {
		return
	}
	signExtent := func(field []byte) []byte {
		x := (&decoder{data: field}).extent()
		if x.offset > uint64(len(data)) || x.size > uint64(len(data))-x.offset {
			return nil
		}
		le.PutUint32(field[16:], checksum(data[x.offset:][:x.size]))
		return data[x.offset:][:x.size]
	}
	footer := data[len(data)-footerSize:]
	var dir directory
	dir.decode(signExtent(footer), le.Uint32(data[len(magic):]))
	for field := range slices.Chunk(dir.sections, extentSize) {
		signExtent(field)
	}
	signExtent(footer)
	le.PutUint32(footer[2*extentSize+4:], checksum(footer[:2*extentSize+4]))
}

func survive(_ *testing.T, data []byte) {
	data = slices.Clone(data)
	sign(data)
	if l, err := open(data, nil); err == nil {
		layouttest.Probe(l)
		layouttest.Dump(l)
		layouttest.Facts(l)
	}
}

func TestDamageBehindRightChecksumsIsSurvived(t *testing.T) {
	version1 := must(os.ReadFile("testdata/version1.lqx"))
	for _, data := range [][]byte{version1, save(t, layouttest.Annotated(t).Layout()), save(t, layouttest.Library(t))} {
		for at := range data {
			changed := slices.Clone(data)
			changed[at] ^= 1 << (at % 7)
			survive(t, changed)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(must(os.ReadFile("testdata/version1.lqx")))
	f.Add(save(f, layouttest.Random(f, 1, layouttest.Options{Cells: 2, Layers: 1, TopShapes: 2, Placements: 2}).Top.Layout()))
	f.Add(save(f, layouttest.Annotated(f).Layout()))
	f.Add(must(os.ReadFile("testdata/version2.lqx")))
	f.Add(save(f, layouttest.Library(f)))
	f.Fuzz(survive)
}
