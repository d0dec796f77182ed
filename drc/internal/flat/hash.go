package flat

import (
	"cmp"
	"io"

	"github.com/zeebo/xxh3"
)

// A Hash stands for some content. It has 128 bits, so two contents never share one by chance.
type Hash struct{ high, low uint64 }

// HashOf returns the hash of some bytes.
func HashOf(content []byte) Hash {
	h := xxh3.Hash128(content)
	return Hash{h.Hi, h.Lo}
}

// HashOfText is HashOf for a string.
func HashOfText(content string) Hash {
	h := xxh3.HashString128(content)
	return Hash{h.Hi, h.Lo}
}

// HashOfStream is HashOf for all that a reader gives.
func HashOfStream(content io.Reader) (Hash, error) {
	hasher := xxh3.New()
	_, err := io.Copy(hasher, content)
	h := hasher.Sum128()
	return Hash{h.Hi, h.Lo}, err
}

// With returns the hash of two contents, one after the other.
func (h Hash) With(next Hash) Hash { return HashOf(BytesOf(&[2]Hash{h, next})) }

// Compare is an order of hashes.
func (h Hash) Compare(other Hash) int {
	return cmp.Or(cmp.Compare(h.high, other.high), cmp.Compare(h.low, other.low))
}

// Add makes h the hash of a bag of contents, with one more in it. Their order does not matter.
func (h *Hash) Add(member Hash) { *h = Hash{h.high + member.high, h.low + member.low} }
