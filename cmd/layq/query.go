package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/index/kdtree"
	"github.com/layq/layq/index/quadlist"
	"github.com/layq/layq/index/rtree"
	"github.com/layq/layq/internal/model"
)

func indexFlag() cli.Flag {
	return choiceFlag("index", "search with `INDEX`", "dynbucket", "quadlist", "kdtree", "rtree")
}

var indexBuilders = map[string]func([]geom.Rect) index.Searcher{
	"dynbucket": func(rects []geom.Rect) index.Searcher { return dynbucket.Build(rects) },
	"quadlist":  func(rects []geom.Rect) index.Searcher { return quadlist.Build(rects) },
	"kdtree":    func(rects []geom.Rect) index.Searcher { return kdtree.Build(rects) },
	"rtree":     func(rects []geom.Rect) index.Searcher { return rtree.Build(rects) },
}

// openIndexed is [call.open], and heeds --index. Without that, the layout builds its default index only where it pays.
func (c *call) openIndexed(path string) (*source, error) {
	s, err := c.open(path)
	if err == nil && c.IsSet("index") {
		model.Unwrap(s.layout).NewIndex = indexBuilders[c.String("index")]
	}
	return s, err
}

// openAtPoint reads the arguments FILE X Y.
func (c *call) openAtPoint() (s *source, p geom.Point, err error) {
	path, coordinates, err := c.fileAndCoordinates(2)
	if err != nil {
		return nil, p, err
	}
	if s, err = c.openIndexed(path); err != nil {
		return nil, p, err
	}
	if p, err = s.scale.Point(coordinates[0], coordinates[1]); err != nil {
		err = fmt.Errorf("%w%s", err, s.unitHint(geom.Nowhere(), s.top.Extent()))
	}
	return s, p, err
}

// openAtWindow opens a layout, whose unit the window's coordinates need.
func (c *call) openAtWindow(path string, coordinates []string) (s *source, window geom.Rect, err error) {
	if s, err = c.openIndexed(path); err == nil {
		window, err = s.window(coordinates)
	}
	return s, window, err
}
