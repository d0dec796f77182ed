package dynbucket_test

import (
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/index/internal/indextest"
)

// A small threshold gives small tests deep directories and long chains of grids.
var configurations = map[string][]dynbucket.Option{
	"default": nil,
	"small":   {dynbucket.Threshold(5)},
	"apart":   {dynbucket.Threshold(24), dynbucket.WiresApart()},
}

func TestAgainstBruteForce(t *testing.T) {
	for name, options := range configurations {
		t.Run(name+"/built", func(t *testing.T) {
			indextest.Searcher(t, func(rects []geom.Rect) index.Searcher { return dynbucket.Build(rects, options...) })
		})
		t.Run(name+"/grown", func(t *testing.T) {
			indextest.Editor(t, func() index.Editor { return dynbucket.New(options...) })
		})
		t.Run(name+"/edited", func(t *testing.T) {
			indextest.BuiltEditor(t, func(rects []geom.Rect) index.Editor { return dynbucket.Build(rects, options...) })
		})
	}
}
