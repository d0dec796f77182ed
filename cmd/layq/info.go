package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

func init() {
	register(command{
		name: "info", args: "FILE", summary: "sum up a layout: unit, top cells, extent and layers",
		details: "Counts are those of the flattened layout, found without flattening it. With\n" +
			"several top cells and no --top, they are of all together.",
		examples: []string{"layq info chip.gds", "layq info chip.oas --lyp sky130.lyp --format json"},
		flags:    withLayoutFlags(formatFlag("text", "json")),
		run:      runInfo,
	})
}

// An overview is what info prints.
type overview struct {
	Format string          `json:"format"`
	Unit   json.Number     `json:"unit"`
	Tops   []string        `json:"tops"`
	Cells  int             `json:"cells"`
	Layers []layerOverview `json:"layers"`
	tally
}

type layerOverview struct {
	Layer    uint32 `json:"layer"`
	Datatype uint32 `json:"datatype"`
	Name     string `json:"name,omitempty"`
	tally

	shownName string
}

type tally struct {
	Shapes uint64        `json:"shapes"`
	Labels uint64        `json:"labels"`
	Extent []json.Number `json:"extent"` // null if empty
}

func runInfo(c *call) error {
	if err := c.wantArgs(1); err != nil {
		return err
	}
	s, err := c.read(c.args[0])
	if err != nil {
		return err
	}
	tops := s.layout.Tops()
	if name := c.String("top"); name != "" {
		top, err := s.cell(name)
		if err != nil {
			return err
		}
		tops = []*layout.Cell{top}
	}
	o, out := s.overview(tops), bufio.NewWriter(os.Stdout)
	if err := s.layout.Err(); err != nil {
		return s.blame(err)
	}
	if c.String("format") == "json" {
		encoder := json.NewEncoder(out)
		encoder.SetIndent("", "  ")
		if err := encoder.Encode(o); err != nil {
			return err
		}
	} else {
		o.print(out, s.unit)
	}
	return out.Flush()
}

func (s *source) overview(tops []*layout.Cell) *overview {
	o := &overview{
		Format: s.layout.Format(), Unit: json.Number(text.Micrometres(s.layout.Unit()).Format(1)),
		Tops: []string{}, Cells: len(s.layout.Cells()), Layers: []layerOverview{},
	}
	var all []layout.Summary
	byLayer := map[layout.Layer][]layout.Summary{}
	for _, top := range tops {
		o.Tops = append(o.Tops, text.Terminal(top.Name()))
		for _, summary := range s.summaries(top) {
			all, byLayer[summary.Layer] = append(all, summary), append(byLayer[summary.Layer], summary)
		}
	}
	o.tally = s.tally(all)
	for _, layer := range s.layout.Layers() {
		if summaries := byLayer[layer]; summaries != nil {
			o.Layers = append(o.Layers, layerOverview{
				layer.Number, layer.Datatype, text.Terminal(s.layerName(layer)), s.tally(summaries), text.Terminal(s.shownName(layer)),
			})
		}
	}
	return o
}

func (s *source) tally(summaries []layout.Summary) (t tally) {
	extent := geom.Nowhere()
	for _, summary := range summaries {
		t.Shapes, t.Labels = model.AddCopies(t.Shapes, summary.Shapes, 1), model.AddCopies(t.Labels, summary.Labels, 1)
		extent = extent.Union(summary.Extent)
	}
	if !extent.Empty() {
		for _, v := range [4]int32{extent.MinX, extent.MinY, extent.MaxX, extent.MaxY} {
			t.Extent = append(t.Extent, json.Number(s.scale.Format(int64(v))))
		}
	}
	return t
}

func (o *overview) print(out io.Writer, unit string) {
	const mostTops = 20
	tops := strings.Join(o.Tops[:min(len(o.Tops), mostTops)], ", ")
	if len(o.Tops) > mostTops {
		tops += fmt.Sprintf(" and %d more", len(o.Tops)-mostTops)
	}
	fmt.Fprintf(out, "format  %s\nunit    %s um\ntop     %s\ncells   %d\nshapes  %s\nlabels  %s\nextent  %s\n",
		o.Format, o.Unit, tops, o.Cells, formatCount(o.Shapes), formatCount(o.Labels), o.extent(" "+unit))
	if len(o.Layers) == 0 {
		return
	}
	named := false
	for _, l := range o.Layers {
		named = named || l.shownName != ""
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	row := func(layer, name, shapes, labels, extent string) {
		if named {
			layer += "\t" + name
		}
		fmt.Fprintf(table, "%s\t%10s\t%8s\t%s\n", layer, shapes, labels, extent)
	}
	fmt.Fprintln(out)
	row("layer", "name", "shapes", "labels", "extent")
	for _, l := range o.Layers {
		row(fmt.Sprintf("%d/%d", l.Layer, l.Datatype), l.shownName, formatCount(l.Shapes), formatCount(l.Labels), l.extent(""))
	}
	table.Flush()
}

func (t *tally) extent(suffix string) string {
	if t.Extent == nil {
		return "empty"
	}
	return fmt.Sprintf("%s %s %s %s%s", t.Extent[0], t.Extent[1], t.Extent[2], t.Extent[3], suffix)
}

func formatCount(n uint64) string {
	if n == math.MaxUint64 {
		return "over 1.8e19"
	}
	return strconv.FormatUint(n, 10)
}
