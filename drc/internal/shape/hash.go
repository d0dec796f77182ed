package shape

import "github.com/layq/layq/drc/internal/flat"

// Hash returns the hash of all that a shape is.
func (s *Shape) Hash() flat.Hash {
	h := flat.HashOf(flat.Bytes(s.Points))
	for _, hole := range s.Holes {
		h = h.With(flat.HashOf(flat.Bytes(hole)))
	}
	if s.Text != "" || s.Props != "" || s.Symmetric {
		h = h.With(flat.HashOf([]byte(s.Text))).With(flat.HashOf([]byte(s.Props))).With(flat.HashOf(flat.BytesOf(&s.Symmetric)))
	}
	return h
}
