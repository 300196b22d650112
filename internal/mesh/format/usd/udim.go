package usd

import (
	"image"
	"image/color"
	"strconv"
	"strings"

	"softrender/internal/mesh/format/source"
	"softrender/internal/texture"
	"softrender/internal/texture/bake"
)

// In a UDIM set, each unit square of the UVs has an image, numbered from 1001 in rows of ten.
const (
	udimMark   = "<UDIM>"
	firstTile  = 1001
	tilesInRow = 10
)

// tileSet joins the images of a UDIM set into one. It has no image if the name is not that of a set, or none is found.
func (s *studio) tileSet(from *source.File, name string) picture {
	if !strings.Contains(name, udimMark) {
		return picture{}
	}
	var places []image.Point
	var requests []source.ImageRequest
	var tiles image.Point
	for i := range tilesInRow * tilesInRow {
		if i/tilesInRow >= tiles.Y+2 {
			break // after two empty rows
		}
		tile := strings.Replace(name, udimMark, strconv.Itoa(firstTile+i), 1)
		if f, err := s.loader.Side(from, tile); err == nil {
			f.Close()
			at := image.Pt(i%tilesInRow, i/tilesInRow)
			places, requests = append(places, at), append(requests, source.ImageRequest{From: from, Name: tile})
			tiles = image.Pt(max(tiles.X, at.X+1), at.Y+1)
		}
	}
	images := s.loader.Images(requests)
	var grid [tilesInRow][tilesInRow]*texture.Image
	var last *texture.Image
	for i, at := range places {
		if grid[at.Y][at.X] = images[i]; images[i] != nil {
			last = images[i]
		}
	}
	if last == nil || tiles == image.Pt(1, 1) {
		return picture{last, tiles}
	}
	// A tile is made smaller where the whole would be longer than a texture may be.
	cell := bake.Size(images...)
	cell = image.Pt(min(cell.X, texture.MaxSide/tiles.X), min(cell.Y, texture.MaxSide/tiles.Y))
	size := image.Pt(cell.X*tiles.X, cell.Y*tiles.Y)
	if !s.reservePixels(size) {
		return picture{}
	}
	return picture{bake.Image(s.loader.Team, size, func(x, y int) color.NRGBA {
		return bake.Stretched(grid[tiles.Y-1-y/cell.Y][x/cell.X], cell, x%cell.X, y%cell.Y)
	}), tiles}
}
