package quickpng

import (
	"bytes"
	"image"
	"image/png"
	"math/rand/v2"
	"testing"
)

func TestTheStandardDecoderReadsItBack(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, size := range []image.Point{{1, 1}, {700, stripRows}, {3, stripRows + 1}, {301, 5 * stripRows}} {
		picture := image.NewRGBA(image.Rectangle{Max: size}.Add(image.Pt(-5, 9)))
		for i := range picture.Pix {
			picture.Pix[i] = 0xff
			if i%4 != 3 && i%999 < 500 {
				picture.Pix[i] = uint8(r.Uint32())
			}
		}
		var alone, together bytes.Buffer
		if err := Encode(&alone, picture, 1); err != nil {
			t.Fatal(err)
		}
		if err := Encode(&together, picture, 4); err != nil || !bytes.Equal(alone.Bytes(), together.Bytes()) {
			t.Fatalf("%v: the bytes depend on the threads (error %v)", size, err)
		}
		back, err := png.Decode(&alone)
		if err != nil {
			t.Fatalf("%v: %v", size, err)
		}
		if back.Bounds().Size() != size || !bytes.Equal(back.(*image.RGBA).Pix, picture.Pix) {
			t.Errorf("%v: the picture changed", size)
		}
	}
}
