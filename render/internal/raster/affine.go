package raster

import (
	"math"

	"github.com/layq/layq/geom"
)

// A box is a rectangle in pixels.
type box struct{ x0, y0, x1, y1 float64 }

func (b box) width() float64  { return b.x1 - b.x0 }
func (b box) height() float64 { return b.y1 - b.y0 }
func (b box) area() float64   { return b.width() * b.height() }

func (b box) finerThan(pixels float64) bool { return b.width() < pixels && b.height() < pixels }

// An affine takes a cell's coordinates to pixels. It keeps angles.
type affine struct {
	xx, xy, x float64
	yx, yy, y float64
}

func (v View) affine() affine {
	x, y := v.At(0, 0)
	return affine{xx: 1 / v.Pixel, x: x, yy: -1 / v.Pixel, y: y}
}

func (m *affine) turn(x, y float64) (float64, float64) { return m.xx*x + m.xy*y, m.yx*x + m.yy*y }

func (m *affine) at(x, y float64) (float64, float64) {
	return m.xx*x + m.xy*y + m.x, m.yx*x + m.yy*y + m.y
}

func (m *affine) moved(dx, dy float64) affine {
	return affine{m.xx, m.xy, m.x + dx, m.yx, m.yy, m.y + dy}
}

// upright reports whether m takes boxes to boxes.
func (m *affine) upright() bool { return m.xy == 0 || m.xx == 0 }

// areaScale returns the pixels in a square unit.
func (m *affine) areaScale() float64 { return m.xx*m.xx + m.xy*m.xy }

// gridAxes holds, for each orientation, the images of the two unit vectors.
var gridAxes = func() (axes [8][4]float64) {
	for o := range axes {
		t := geom.Place(geom.Orientation(o), geom.Point{})
		axes[o][0], axes[o][1] = t.Map(1, 0)
		axes[o][2], axes[o][3] = t.Map(0, 1)
	}
	return axes
}()

// after returns the map that applies t and then m.
func (m *affine) after(t *geom.Transform) (n affine) {
	x, y := t.Map(0, 0)
	o, onGrid := t.Orientation()
	axes := gridAxes[o]
	if !onGrid {
		const far = 1 << 40 // so that taking the move away costs no digits
		ax, ay := t.Map(far, 0)
		bx, by := t.Map(0, far)
		axes = [4]float64{(ax - x) / far, (ay - y) / far, (bx - x) / far, (by - y) / far}
	}
	n.xx, n.yx = m.turn(axes[0], axes[1])
	n.xy, n.yy = m.turn(axes[2], axes[3])
	n.x, n.y = m.at(x, y)
	return n
}

// bounds returns the least box around the image of r.
func (m *affine) bounds(r geom.Rect) box {
	w, h := float64(r.Width())/2, float64(r.Height())/2
	x, y := m.at(float64(r.MinX)+w, float64(r.MinY)+h)
	w, h = math.Abs(m.xx)*w+math.Abs(m.xy)*h, math.Abs(m.yx)*w+math.Abs(m.yy)*h
	return box{x - w, y - h, x + w, y + h}
}

// preimage returns a rectangle around all that m takes into the first width by height pixels.
func (m *affine) preimage(width, height int) geom.Rect {
	w, h := float64(width)/2, float64(height)/2
	dx, dy, scale := w-m.x, h-m.y, m.areaScale()
	x, y := (m.xx*dx+m.yx*dy)/scale, (m.xy*dx+m.yy*dy)/scale
	w, h = (math.Abs(m.xx)*w+math.Abs(m.yx)*h)/scale+1, (math.Abs(m.xy)*w+math.Abs(m.yy)*h)/scale+1
	return Rect(x-w, y-h, x+w, y+h)
}

// clamp takes NaN to low, and is much quicker than min and max, which must keep it.
func clamp(v, low, high float64) float64 {
	if v > high {
		return high
	}
	if v > low {
		return v
	}
	return low
}
