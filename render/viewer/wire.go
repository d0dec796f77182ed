package viewer

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
)

// A query reads a request's parameters. It keeps its first error.
type query struct {
	url.Values
	err error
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

// layers returns the positions of those shown, among count.
func (q *query) layers(count int) (shown []int) {
	flags := q.Get("layers")
	if len(flags) != count || strings.Trim(flags, "01") != "" {
		q.fail("layers must be a 0 or a 1 for each of %d layers", count)
		return nil
	}
	for i, flag := range flags {
		if flag == '1' {
			shown = append(shown, i)
		}
	}
	return shown
}

type (
	// A picture is a PNG file.
	picture []byte
	point   [2]int32
	box     [4]int32
	// A plainText from a layout may hold any bytes, and is sent with its control codes spelt out.
	plainText string
)

func pointOf(p geom.Point) point { return point{p.X, p.Y} }
func boxOf(r geom.Rect) box      { return box{r.MinX, r.MinY, r.MaxX, r.MaxY} }

func (t plainText) MarshalText() ([]byte, error) { return []byte(text.Terminal(string(t))), nil }

// some holds the first results of a search, up to a limit.
type some[T any] struct {
	Found []T  `json:"found"`
	More  bool `json:"more"`
}

const mostFound = 60

func none[T any]() *some[T] { return &some[T]{Found: []T{}} }

// add reports whether there was room.
func (s *some[T]) add(thing T) bool {
	if s.More = len(s.Found) == mostFound; !s.More {
		s.Found = append(s.Found, thing)
	}
	return !s.More
}

// send ignores errors, which only say that the browser has gone.
func send(w http.ResponseWriter, result any) {
	if png, ok := result.(picture); ok {
		w.Header().Set("Content-Type", "image/png")
		_, _ = w.Write(png)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(result)
}
