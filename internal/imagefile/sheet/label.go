package sheet

import (
	"image"
	"image/color"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

var (
	darkInk  = color.NRGBA{R: 0x24, G: 0x28, B: 0x30, A: 0xff}
	lightInk = color.NRGBA{R: 0xf2, G: 0xf4, B: 0xf7, A: 0xff}
	// plate goes behind a label when the background is transparent, and so could become any colour.
	plate = color.NRGBA{R: 0x3a, G: 0x3f, B: 0x4a, A: 0xff}
)

var typeface = sync.OnceValues(func() (*sfnt.Font, error) { return sfnt.Parse(gomedium.TTF) })

func (s *Sheet) writeLabel(band image.Rectangle, label string) error {
	em := fixed.I(s.textSize)
	glyphs, width, err := typeset(label, em, fixed.I(band.Dx())-em*3/2)
	if err != nil {
		return err
	}
	left, baseline := fixed.I((fixed.I(band.Dx())-width).Round()/2), fixed.I(s.textSize*5/4)
	ink := lightInk
	if s.background.A < 0xff {
		s.paint(band, capsule(left-em*5/8, left+width+em*5/8, baseline-em*35/32, baseline+em*13/32), plate)
	} else if isLight(s.background) {
		ink = darkInk
	}
	var text outline
	for _, g := range glyphs {
		text.addSegments(g.segments, fixed.Point26_6{X: left + g.start, Y: baseline})
	}
	s.paint(band, &text, ink)
	return nil
}

func isLight(c color.NRGBA) bool { return 54*int(c.R)+183*int(c.G)+19*int(c.B) > 124*256 }

type glyph struct {
	segments sfnt.Segments
	start    fixed.Int26_6
}

// typeset sets text on one line, and ends it with an ellipsis where it would pass the given width.
func typeset(text string, em, room fixed.Int26_6) (glyphs []glyph, width fixed.Int26_6, err error) {
	for _, character := range text {
		segments, advance, err := shape(character, em)
		if err != nil {
			return nil, 0, err
		}
		if width+advance <= room {
			glyphs, width = append(glyphs, glyph{segments, width}), width+advance
			continue
		}
		segments, advance, err = shape('…', em)
		for len(glyphs) > 0 && width+advance > room {
			glyphs, width = glyphs[:len(glyphs)-1], glyphs[len(glyphs)-1].start
		}
		return append(glyphs, glyph{segments, width}), width + advance, err
	}
	return glyphs, width, nil
}

// shape returns a character's outline and width. One that the typeface lacks is a box.
func shape(character rune, em fixed.Int26_6) (sfnt.Segments, fixed.Int26_6, error) {
	face, err := typeface()
	if err != nil {
		return nil, 0, err
	}
	index, err := face.GlyphIndex(nil, character)
	if err != nil {
		return nil, 0, err
	}
	advance, err := face.GlyphAdvance(nil, index, em, font.HintingNone)
	if err != nil {
		return nil, 0, err
	}
	segments, err := face.LoadGlyph(nil, index, em, nil)
	return segments, advance, err
}

// paint lays ink over the part of the band that the outline covers.
func (s *Sheet) paint(band image.Rectangle, shape *outline, ink color.NRGBA) {
	coverage := make([]int, band.Dx())
	for y := range band.Dy() {
		shape.cover(coverage, y)
		for x, covered := range coverage {
			if covered > 0 {
				x, y := band.Min.X+x, band.Min.Y+y
				s.picture.SetNRGBA(x, y, over(ink, covered, s.picture.NRGBAAt(x, y)))
			}
		}
	}
}

// over blends with straight alpha; covered is out of fullCoverage.
func over(ink color.NRGBA, covered int, under color.NRGBA) color.NRGBA {
	top, bottom := covered*0xff, (fullCoverage-covered)*int(under.A)
	total := top + bottom
	blend := func(a, b byte) byte { return byte((int(a)*top + int(b)*bottom + total/2) / total) }
	return color.NRGBA{
		R: blend(ink.R, under.R), G: blend(ink.G, under.G), B: blend(ink.B, under.B),
		A: byte((total + fullCoverage/2) / fullCoverage),
	}
}
