// Package render draws a window of a layout as a picture, with translucent
// layers in stack order, a scale bar, a legend and markers.
//
// The cost of a PNG follows its pixels, not the shapes behind them, so a whole
// chip draws about as quickly as a corner of it. An SVG holds every shape, and
// suits close-ups.
package render

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"io"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render/internal/quickpng"
	"github.com/layq/layq/render/internal/raster"
)

// The longer side of a drawing, in pixels.
const (
	DefaultSize = 2000
	MinSize     = 16
	MaxSize     = 16384
)

// Options say what to draw. The zero Options draw the whole cell in [DefaultStyles].
type Options struct {
	Window  *geom.Rect // nil for the whole cell
	Size    int        // of the window's longer side, in pixels; 0 for DefaultSize
	Styles  []Style    // the layers to draw, lowest first; nil for DefaultStyles
	Markers []Marker
	Bare    bool // the window alone: no margin, title, scale bar or legend
	Threads int  // 0 for all cores; the picture never depends on it
}

// A Renderer draws one cell. It keeps the pictures of small cells, so reuse it
// for several windows. Any number of goroutines may use it at once.
type Renderer struct {
	top   *model.Cell
	scene *raster.Scene
}

// New returns a renderer of top.
func New(top *layout.Cell) *Renderer {
	return &Renderer{model.Unwrap(top), raster.NewScene(model.Unwrap(top))}
}

// Image returns the picture.
func (r *Renderer) Image(ctx context.Context, options Options) (*image.RGBA, error) {
	f, err := r.frame(options)
	if err != nil {
		return nil, err
	}
	drawing := image.NewRGBA(image.Rectangle{Max: f.size})
	marked, err := r.scene.Draw(ctx, drawing, f.view, f.inks, options.Threads)
	if err != nil {
		return nil, err
	}
	markers := f.marks(options.Markers)
	markers.draw(&bitmap{image: drawing})
	if options.Bare {
		return drawing, nil
	}
	s := f.layOutPage(marked, markers.count)
	page := &bitmap{image: image.NewRGBA(image.Rectangle{Max: s.size})}
	s.draw(page)
	draw.Draw(page.image, drawing.Rect.Add(s.origin), drawing, image.Point{}, draw.Src)
	return page.image, nil
}

// WritePNG writes the picture to w.
func (r *Renderer) WritePNG(ctx context.Context, w io.Writer, options Options) error {
	picture, err := r.Image(ctx, options)
	if err != nil {
		return err
	}
	return quickpng.Encode(w, picture, options.Threads)
}

// A frame is options resolved against a cell.
type frame struct {
	top    *model.Cell
	window geom.Rect
	size   image.Point
	view   raster.View
	scale  float64 // of lettering and lines; 1 in a picture of 1000 pixels
	inks   []raster.Ink
	styles []Style // of the inks
}

func (r *Renderer) frame(options Options) (*frame, error) {
	size := cmp.Or(options.Size, DefaultSize)
	if size < MinSize || size > MaxSize {
		return nil, fmt.Errorf("a picture's size must be from %d to %d pixels, not %d", MinSize, MaxSize, size)
	}
	f := &frame{top: r.top, window: r.top.Extent, scale: max(float64(size)/1000, 1)}
	if options.Window != nil {
		f.window = *options.Window
		if f.window.Width() <= 0 || f.window.Height() <= 0 {
			return nil, errors.New("the window has no area; give two opposite corners")
		}
	} else if r.top.Shapes == 0 {
		return nil, fmt.Errorf("cell %q holds no shapes to draw", r.top.Name)
	}
	f.view, f.size = raster.Frame(f.window, size)
	if options.Styles == nil {
		options.Styles = DefaultStyles((*layout.Cell)(r.top.Handle()))
	}
	taken := map[layout.Layer]bool{}
	for _, style := range options.Styles {
		if id, found := r.top.Layout.LayerID(model.Layer(style.Layer)); found && !style.Hidden && !taken[style.Layer] {
			taken[style.Layer] = true
			f.inks, f.styles = append(f.inks, raster.Ink{Layer: id, Color: style.Color, Fill: style.Fill}), append(f.styles, style)
		}
	}
	return f, nil
}
