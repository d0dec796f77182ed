package raster

import (
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
)

// Background is the colour where no layer is.
var Background = color.RGBA{0x0b, 0x0e, 0x14, 0xff}

// Faded returns c as it looks over the background at the given opacity.
func Faded(c color.RGBA, opacity float64) color.RGBA {
	mix := func(over, under uint8) uint8 {
		return uint8(float64(under) + (float64(over)-float64(under))*clamp(opacity, 0, 1))
	}
	return color.RGBA{mix(c.R, Background.R), mix(c.G, Background.G), mix(c.B, Background.B), 0xff}
}

// Hex returns c as CSS and SVG spell it.
func Hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// Outline returns the opacity of the outline around a fill of the given opacity.
func Outline(fill float64) float64 { return max(min(0.6+fill, 0.95), fill) }

func brushOf(ink Ink) brush {
	const shadow = 0.55
	fill := clamp(ink.Fill, 0, 1)
	return brush{
		inside: inLanes(share(fill)), outline: inLanes(share(Outline(fill)) - share(fill)), shadow: inLanes(share(shadow)),
		red: inLanes(widen(ink.Color.R)), green: inLanes(widen(ink.Color.G)), blue: inLanes(widen(ink.Color.B)),
	}
}

func inLanes(v uint16) [lanes]uint16 { return [lanes]uint16{v, v, v, v, v, v, v, v} }

// widen converts an 8-bit channel to 16 bits: the middle of the values that round back to it.
func widen(v uint8) uint16 { return uint16(v)<<8 | 0x80 }

// A blender lays one block's layers over one another.
type blender struct{ colours [3 * channelStride]uint16 }

func (b *blender) begin() {
	for i, v := range [3]uint8{Background.R, Background.G, Background.B} {
		channel := b.colours[i*channelStride:][:channelStride]
		channel[0] = widen(v)
		for done := 1; done < len(channel); done *= 2 {
			copy(channel[done:], channel[:done])
		}
	}
}

// lay blends in a plane, which is one pixel larger than the block on every side.
func (b *blender) lay(p *plane, ink Ink) {
	brush := brushOf(ink)
	shaded := image.Rectangle{p.used.Min.Sub(image.Pt(1, 1)), p.used.Max}
	r := shaded.Intersect(image.Rect(0, 0, BlockSide, BlockSide))
	left, right := r.Min.X/lanes*lanes, (r.Max.X+lanes-1)/lanes*lanes
	for y := r.Min.Y; y < r.Max.Y; y++ {
		blendRow(b.colours[y*BlockSide+left:], p.cover[y*planeStride+left+1:], right-left, &brush)
	}
}

func (b *blender) finish(dst *image.RGBA) {
	width := dst.Rect.Dx()
	for y := range dst.Rect.Dy() {
		row, colours := dst.Pix[y*dst.Stride:][:4*width], b.colours[y*BlockSide:]
		green, blue := colours[channelStride:][:width], colours[2*channelStride:][:width]
		for x, red := range colours[:width] {
			binary.LittleEndian.PutUint32(row[4*x:], uint32(red>>8)|uint32(green[x]&0xff00)|uint32(blue[x]&0xff00)<<8|0xff<<24)
		}
	}
}
