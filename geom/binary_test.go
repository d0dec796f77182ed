package geom_test

import (
	"bytes"
	"testing"

	"github.com/layq/layq/geom"
)

func TestTransformBytes(t *testing.T) {
	slanted := geom.NewTransform(true, 33, 1.7, geom.Point{X: 3})
	var got geom.Transform
	for _, want := range []geom.Transform{{}, geom.Place(geom.MirrorR270, geom.Point{X: -5, Y: 7}), slanted.After(slanted)} {
		data, _ := want.AppendBinary(nil)
		if err := got.UnmarshalBinary(data); err != nil || got != want {
			t.Errorf("%v reads back as %v, error %v", want, got, err)
		}
	}
	for _, data := range [][]byte{nil, bytes.Repeat([]byte{0xff}, 40)} {
		if got.UnmarshalBinary(data) == nil {
			t.Errorf("%x is accepted", data)
		}
	}
}
