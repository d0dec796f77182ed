package render

import (
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/opentype"

	"github.com/layq/layq/internal/text"
)

// The font is built in, so neither reading nor sizing it can fail.
var typeface = sync.OnceValue(func() *opentype.Font {
	parsed, _ := opentype.Parse(gomedium.TTF)
	return parsed
})

func face(size float64) font.Face {
	sized, _ := opentype.NewFace(typeface(), &opentype.FaceOptions{Size: size, DPI: 72})
	return sized
}

func textWidth(text string, size float64) float64 {
	return float64(font.MeasureString(face(size), text)) / 64
}

func printable(words string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return unicode.ReplacementChar
	}, text.Terminal(words))
}

// shortened returns the printable characters of text, cut to fit a width.
func shortened(text string, width, size float64) string {
	const longest = 200
	letters := []rune(printable(text))
	if len(letters) <= longest && textWidth(string(letters), size) <= width {
		return string(letters)
	}
	letters = letters[:min(len(letters), longest)]
	for len(letters) > 0 && textWidth(string(letters)+"…", size) > width {
		letters = letters[:len(letters)-1]
	}
	return string(letters) + "…"
}
