package viewer

import (
	"context"
	"sync"

	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render/internal/raster"
)

// A content is one set of options, made ready to serve.
type content struct {
	Options
	version int                           // counts the updates before it
	cells   func() map[string]*model.Cell // by name, as the page spells it
	rules   []rule
	ticks   ticks

	// current ends when an update replaces the content.
	current context.Context
	retire  context.CancelFunc

	mu     sync.Mutex
	scenes map[*model.Cell]*raster.Scene
	inner  map[*model.Cell]func() ([]innerFault, error)
}

func newContent(options Options, version int) *content {
	c := &content{Options: options, version: version, rules: rulesOf(options.Outcome), scenes: map[*model.Cell]*raster.Scene{}}
	c.inner = map[*model.Cell]func() ([]innerFault, error){}
	c.current, c.retire = context.WithCancel(context.Background())
	c.ticks.reset(c.rules)
	c.cells = sync.OnceValue(func() map[string]*model.Cell {
		cells := map[string]*model.Cell{}
		for _, cell := range c.layout().Named() {
			cells[text.Terminal(cell.Name)] = cell
		}
		return cells
	})
	return c
}

func (c *content) layout() *model.Layout { return model.Unwrap(c.Top).Layout }

func public(c *model.Cell) *layout.Cell { return (*layout.Cell)(c.Handle()) }

// scene returns a cell's scene, which holds its sprites. Only a few are kept.
func (c *content) scene(cell *model.Cell) *raster.Scene {
	const most = 8
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.scenes[cell] == nil {
		for other := range c.scenes {
			if len(c.scenes) >= most && other != model.Unwrap(c.Top) {
				delete(c.scenes, other)
			}
		}
		c.scenes[cell] = raster.NewScene(cell)
	}
	return c.scenes[cell]
}

// Update replaces what s shows. Within a second, each open page loads the new layout
// and violations, and keeps its view. Markers that are still there stay ticked, and the page is no longer marked as out of date.
//
// It may be called from any goroutine. When it returns, s no longer
// reads the earlier layout, so that may be closed.
func (s *Server) Update(options Options) {
	s.updating.Lock()
	defer s.updating.Unlock()
	old := s.content
	next := newContent(options, old.version+1)
	old.retire()
	s.reading.Lock()
	defer s.reading.Unlock()
	next.ticks.inherit(&old.ticks)
	s.Options, s.content = options, next
	s.status.Store(&status{Version: next.version, State: current})
}
