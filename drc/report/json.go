package report

import (
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
)

const (
	jsonFormat = "layq-report"
	// jsonVersion rises only when an older reader would misread a report.
	jsonVersion = 1
	// jsonRevision rises when fields are added within a version. The first release wrote none.
	jsonRevision = 4
)

// WriteJSON writes all of o, a marker a line, so that [Read] returns its equal, but for the time that it took.
func WriteJSON(w io.Writer, o *drc.Outcome) error {
	j := jsonWriter{stream{w: w}, text.Micrometres(o.Unit)}
	j.addf(`{"format":%q,"version":%d,"revision":%d`, jsonFormat, jsonVersion, jsonRevision)
	j.string(`,"top":`, o.Top)
	j.number(`,"unit":`, o.Unit)
	j.rect(`,"extent":`, o.Extent)
	j.string(`,"deck":`, o.Deck)
	j.addf(`,"violations":%d,"skipped":%d`, o.Violations(), o.Skipped)
	if o.Window != nil {
		j.rect(`,"window":`, *o.Window)
	}
	if o.Shard != (drc.Shard{}) {
		j.addf(`,"shard":{"index":%d,"count":%d}`, o.Shard.Index, o.Shard.Count)
	}
	if o.Job != "" {
		j.string(`,"job":`, o.Job)
	}
	if len(o.Unset) > 0 {
		j.lines(",\n"+`"unset":`, len(o.Unset), func(i int) { j.string("", o.Unset[i]) })
	}
	if o.Tops != nil {
		j.lines(",\n"+`"tops":`, len(o.Tops), func(i int) { j.string("", o.Tops[i]) })
	}
	j.lines(",\n"+`"warnings":`, len(o.Warnings), func(i int) { j.string("", o.Warnings[i]) })
	j.lines(",\n"+`"unchecked":`, len(o.Unchecked), func(i int) {
		j.string(`{"id":`, o.Unchecked[i].ID)
		j.string(`,"reason":`, o.Unchecked[i].Reason)
		j.add("}")
	})
	j.lines(",\n"+`"rules":`, len(o.Rules), func(i int) { j.rule(&o.Rules[i]) })
	j.add("}\n")
	return j.flush()
}

// Each of a jsonWriter's methods writes a value after the text that leads to it.
type jsonWriter struct {
	stream
	scale text.Scale
}

func (j *jsonWriter) rule(r *drc.RuleOutcome) {
	j.string(`{"id":`, r.ID)
	j.string(`,"description":`, r.Description)
	j.string(`,"group":`, r.Group)
	if r.Source != "" {
		j.string(`,"source":`, r.Source)
	}
	j.addf(`,"no_input":%t,"count":%d,"waived":%d`, r.NoInput, r.Count, r.Waived)
	if len(r.Layers) > 0 {
		lead := `,"layers":[`
		for _, layer := range r.Layers {
			j.addf("%s[%d,%d]", lead, layer.Number, layer.Datatype)
			lead = ","
		}
		j.add("]")
	}
	j.lines(`,"markers":`, len(r.Markers), func(i int) { j.marker(&r.Markers[i]) })
	if len(r.WaivedMarkers) > 0 {
		j.lines(`,"waived_markers":`, len(r.WaivedMarkers), func(i int) { j.marker(&r.WaivedMarkers[i]) })
	}
	j.add("}")
}

// marker writes first what the geometry decides, and then what depends on how the layout is put into cells.
func (j *jsonWriter) marker(m *drc.Marker) {
	j.string(`{"kind":`, kinds[m.Kind])
	j.points(`,"points":`, m.Points)
	if len(m.Holes) > 0 {
		lead := `,"holes":[`
		for _, hole := range m.Holes {
			j.points(lead, hole)
			lead = ","
		}
		j.add("]")
	}
	if m.Kind == drc.LabelMarker {
		j.string(`,"text":`, m.Text)
	}
	j.string(`,"quantity":`, string(m.Quantity))
	j.number(`,"measured":`, m.Measured)
	j.number(`,"required":`, m.Required)
	j.values(m.Values)
	if m.Top != "" {
		j.string(`,"top":`, m.Top)
	}
	j.string(`,"cell":`, m.Cell)
	j.rect(`,"in_cell":`, m.InCell)
	if m.Orientation != geom.R0 {
		j.string(`,"orientation":`, orientations[m.Orientation&7])
	}
	if m.Instance != "" {
		j.string(`,"instance":`, m.Instance)
	}
	if len(m.Nets) > 0 {
		lead := `,"nets":[`
		for _, net := range m.Nets {
			j.string(lead, net)
			lead = ","
		}
		j.add("]")
	}
	j.add("}")
}

func (j *jsonWriter) values(values []drc.Value) {
	if len(values) == 0 {
		return
	}
	lead := `,"values":{`
	for _, v := range values {
		j.string(lead, v.Name)
		if number, ok := v.Value.(float64); ok {
			j.number(":", number)
		} else {
			j.string(":", fmt.Sprint(v.Value))
		}
		lead = ","
	}
	j.add("}")
}

// lines writes an array with each element on a line of its own, which can be deleted by hand.
func (j *jsonWriter) lines(lead string, n int, element func(i int)) {
	j.add(lead + "[")
	for i := 0; i < n && j.spill(); i++ {
		if i > 0 {
			j.add(",")
		}
		j.add("\n")
		element(i)
	}
	if n > 0 {
		j.add("\n")
	}
	j.add("]")
}

func (j *jsonWriter) string(lead, value string) {
	j.text = text.AppendJSON(append(j.text, lead...), value)
}

func (j *jsonWriter) number(lead string, value float64) {
	j.add(lead)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		j.add("null")
	} else {
		j.text = strconv.AppendFloat(j.text, value, 'f', -1, 64)
	}
}

func (j *jsonWriter) rect(lead string, r geom.Rect) {
	j.add(lead)
	if r.Empty() {
		j.add("[]")
	} else {
		j.text = append(j.scale.AppendRect(append(j.text, '['), r, ','), ']')
	}
}

func (j *jsonWriter) points(lead string, points []geom.Point) {
	j.add(lead)
	j.add("[")
	for i, p := range points {
		if i > 0 {
			j.add(",")
		}
		j.text = append(j.scale.AppendPoint(append(j.text, '['), p, ','), ']')
	}
	j.add("]")
}
