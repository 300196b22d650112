package render

import (
	"image"
	"image/color"
	"image/draw"

	"softrender/internal/look/warp"
	"softrender/internal/sys/fault"
	"softrender/internal/sys/parallel"
)

func (o Options) checkBackgroundImage() error {
	photograph := o.BackgroundImage
	if photograph == nil {
		return nil
	}
	if size := photograph.Bounds().Size(); min(size.X, size.Y) < 1 || max(size.X, size.Y) > MaxSide {
		return invalid("%s is %dx%d; each side must be from 1 to %d", field("BackgroundImage"), size.X, size.Y, MaxSide)
	}
	return fault.Given("BackgroundImage", true).
		Excludes(fault.Given("Background", o.BackgroundEnvironment).As("environment")).
		Because("each is what shows behind the model")
}

// layOverImage finishes a picture that was drawn on a transparent background.
func (o Options) layOverImage(team parallel.Team, picture *image.NRGBA) error {
	photograph, ok := o.BackgroundImage.(*image.NRGBA)
	if !ok {
		photograph = image.NewNRGBA(o.BackgroundImage.Bounds())
		draw.Draw(photograph, photograph.Rect, o.BackgroundImage, photograph.Rect.Min, draw.Src)
	}
	return warp.LayOver(team, picture, photograph, colorOr(o.Background, color.NRGBA{}))
}
