package raster

import (
	"image"
	"math"

	"github.com/layq/layq/geom"
)

// A View says where a picture lies in the layout.
type View struct {
	Left, Top float64 // the upper left corner of pixel 0,0, in database units
	Pixel     float64 // the side of a pixel, in database units
}

// Frame returns the view and the size of a picture of window whose longer side has that many pixels.
func Frame(window geom.Rect, side int) (View, image.Point) {
	width, height := float64(window.Width()), float64(window.Height())
	pixel := max(width, height, 1) / float64(side)
	size := image.Pt(max(int(math.Round(width/pixel)), 1), max(int(math.Round(height/pixel)), 1))
	return View{
		Left:  float64(window.MinX) + (width-float64(size.X)*pixel)/2,
		Top:   float64(window.MaxY) - (height-float64(size.Y)*pixel)/2,
		Pixel: pixel,
	}, size
}

// At returns where a point of the layout lies in the picture.
func (v View) At(x, y float64) (float64, float64) {
	return (x - v.Left) / v.Pixel, (v.Top - y) / v.Pixel
}

// Rect returns the rectangle of coordinates nearest to the given sides.
func Rect(left, bottom, right, top float64) geom.Rect {
	nearest := func(v float64) int32 { return int32(clamp(math.Round(v), math.MinInt32, math.MaxInt32)) }
	return geom.Rect{MinX: nearest(left), MinY: nearest(bottom), MaxX: nearest(right), MaxY: nearest(top)}
}

// RoundLength returns a length for a scale bar: the greatest of 1, 2 or 5 times a power of ten that is no more than most.
func RoundLength(most float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(most)))
	for _, lead := range []float64{5, 2} {
		if lead*power <= most {
			return lead * power
		}
	}
	return power
}
