package viewer

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/render/internal/raster"
)

// A query is one request, and the content that answers it. It keeps the first error in its parameters.
type query struct {
	url.Values
	*content
	status status
	ctx    context.Context
	cell   *model.Cell // the one that the page shows
	err    error
}

// A queryError is the fault of the request.
type queryError string

func (e queryError) Error() string { return string(e) }

func (q *query) fail(format string, args ...any) {
	if q.err == nil {
		q.err = queryError(fmt.Sprintf(format, args...))
	}
}

func (q *query) number(name string, least, most float64) float64 {
	v, err := strconv.ParseFloat(q.Get(name), 64)
	if err != nil || !(v >= least && v <= most) {
		q.fail("%s must be a number from %g to %g", name, least, most)
	}
	return v
}

func (q *query) position(name string, count int) int {
	i, err := strconv.Atoi(q.Get(name))
	if err != nil || i < 0 || i >= count {
		q.fail("%s must be a whole number, at least 0 and less than %d", name, count)
	}
	return i
}

// coordinate may lie far outside any layout, as the corner of a view does.
func (q *query) coordinate(name string) float64 { return q.number(name, -1<<53, 1<<53) }

func (q *query) point() geom.Point {
	return raster.Rect(q.coordinate("x"), q.coordinate("y"), 0, 0).Min()
}

// view returns the window that the page shows, and its longer side.
func (q *query) view() (_ geom.Rect, side float64) {
	left, bottom, right, top := q.coordinate("left"), q.coordinate("bottom"), q.coordinate("right"), q.coordinate("top")
	return raster.Rect(left, bottom, right, top), max(right-left, top-bottom)
}

func (q *query) cellNamed(name string) *model.Cell {
	c := q.cells()[q.Get(name)]
	if c == nil {
		q.fail("%s must be the name of a cell, not %q", name, q.Get(name))
	}
	return c
}

// sought returns the text to search for. A name that is pasted often comes with a space.
func (q *query) sought() string { return strings.ToLower(strings.TrimSpace(q.Get("text"))) }

// layers returns the positions among the styles of those that are shown, and of those raised over them.
func (q *query) layers() (lower, raised []int) {
	flags := q.Get("layers")
	if len(flags) != len(q.Styles) || strings.Trim(flags, "012") != "" {
		q.fail("layers must be a 0, 1 or 2 for each of %d layers", len(q.Styles))
		return nil, nil
	}
	for i, flag := range flags {
		switch flag {
		case '1':
			lower = append(lower, i)
		case '2':
			raised = append(raised, i)
		}
	}
	return lower, raised
}

type (
	point [2]int32
	box   [4]int32
	// A plainText from a layout may hold any bytes, and is sent with its control codes spelt out.
	plainText string
)

func pointOf(p geom.Point) point { return point{p.X, p.Y} }
func boxOf(r geom.Rect) box      { return box{r.MinX, r.MinY, r.MaxX, r.MaxY} }
func edgeOf(e geom.Edge) box     { return box{e.A.X, e.A.Y, e.B.X, e.B.Y} }

func (t plainText) MarshalText() ([]byte, error) { return []byte(text.Terminal(string(t))), nil }

// some holds the first results of a search, up to a limit.
type some[T any] struct {
	Found []T  `json:"found"`
	More  bool `json:"more"`
	most  int
}

const mostFound = 60

func upTo[T any](most int) *some[T] { return &some[T]{Found: []T{}, most: most} }

// add reports whether there was room.
func (s *some[T]) add(thing T) bool {
	s.More = len(s.Found) == s.most
	if !s.More {
		s.Found = append(s.Found, thing)
	}
	return !s.More
}

// encoded is an answer that is ready to send.
type encoded struct {
	mediaType string
	body      []byte
}

// encode leaves alone what is encoded already, and turns all else into JSON.
func encode(result any) (encoded, error) {
	if ready, ok := result.(encoded); ok {
		return ready, nil
	}
	body, err := json.Marshal(result)
	return encoded{"application/json", body}, err
}
