package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/kdtree"
	"github.com/layq/layq/index/quadlist"
	"github.com/layq/layq/index/rtree"
)

func indexFlag() cli.Flag {
	return choiceFlag("index", "search with `INDEX`", "dynbucket", "quadlist", "kdtree", "rtree")
}

// rivalIndexes are the choices of --index other than the default.
var rivalIndexes = map[string]func([]geom.Rect) index.Searcher{
	"quadlist": func(rects []geom.Rect) index.Searcher { return quadlist.Build(rects) },
	"kdtree":   func(rects []geom.Rect) index.Searcher { return kdtree.Build(rects) },
	"rtree":    func(rects []geom.Rect) index.Searcher { return rtree.Build(rects) },
}

// openAtPoint reads the arguments FILE X Y.
func (c *call) openAtPoint(options ...layq.Option) (s *source, p geom.Point, err error) {
	path, coordinates, err := c.fileAndCoordinates(2)
	if err != nil {
		return nil, p, err
	}
	s, err = c.open(path, options...)
	if err != nil {
		return nil, p, err
	}
	p, err = s.point(coordinates)
	return s, p, err
}

// point parses X Y.
func (s *source) point(coordinates []string) (geom.Point, error) {
	p, err := s.scale.Point(coordinates[0], coordinates[1])
	if err != nil {
		err = fmt.Errorf("%w%s", err, s.unitHint(geom.Nowhere(), s.top.Extent()))
	}
	return p, err
}

// openAtWindow opens a layout, whose unit the window's coordinates need.
func (c *call) openAtWindow(path string, coordinates []string) (s *source, window geom.Rect, err error) {
	s, err = c.open(path)
	if err == nil {
		window, err = s.window(coordinates)
	}
	return s, window, err
}
