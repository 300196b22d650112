package job

import (
	"bytes"
	"errors"
	"image"
	"io"
	"path/filepath"

	"softrender/internal/app/camerafile"
	"softrender/internal/app/disk"
	"softrender/internal/app/pass"
	"softrender/internal/imagefile"
	"softrender/internal/imagefile/sheet"
	"softrender/internal/look"
	"softrender/internal/sys/parallel"
)

// take is one drawn shot.
type take struct {
	index   int
	frame   *look.Frame
	picture *image.NRGBA
	passes  *pass.Images
}

func (t take) cameraShot() camerafile.Shot {
	return camerafile.Shot{Camera: t.frame.Camera, Width: t.frame.Width, Height: t.frame.Height, Viewport: t.frame.Viewport}
}

// delivery stages a run's outputs, and puts them in place once all are whole.
type delivery struct {
	runner *Runner
	plan   *Plan
	// byShot lists the outputs that each shot goes into, its picture's first.
	byShot [][]*filling
	files  disk.Set
	stdout bytes.Buffer
}

// filling is an output with what it has gathered so far.
type filling struct {
	Output
	added     int
	sheet     *sheet.Sheet
	animation imagefile.Animation
	dataset   []camerafile.Frame
}

func (f *filling) isFull() bool { return f.added == len(f.shots) }

func newDelivery(r *Runner, p *Plan) *delivery {
	d := &delivery{runner: r, plan: p, byShot: make([][]*filling, len(p.shots))}
	for _, output := range p.outputs {
		f := &filling{Output: output}
		for _, shot := range output.shots {
			d.byShot[shot] = append(d.byShot[shot], f)
		}
	}
	return d
}

func (d *delivery) add(t take) error {
	for _, f := range d.byShot[t.index] {
		f.added++
		if err := d.fill(f, t); err != nil {
			return err
		}
	}
	return nil
}

func (d *delivery) fill(f *filling, t take) error {
	switch f.Kind {
	case KindSheet:
		return d.fillSheet(f, t)
	case KindAnimation:
		return d.fillAnimation(f, t)
	case KindTransforms:
		return d.fillDataset(f, t)
	case KindCamera:
		return d.write(f.Path, func(w io.Writer) error { return camerafile.Write(w, t.cameraShot()) })
	case KindPass:
		return d.write(f.Path, func(w io.Writer) error {
			if f.Format == NPY {
				return t.passes.WriteNPY(w, f.Pass)
			}
			return t.passes.WritePNG(w, f.Pass, d.runner.Team)
		})
	}
	return d.writeStill(f.Output, t.picture)
}

func (d *delivery) writeStill(output Output, picture *image.NRGBA) error {
	return d.write(output.Path, func(w io.Writer) error { return output.Format.Encode(w, picture, d.runner.Team) })
}

// Encode writes one picture in a format that holds pictures.
func (f Format) Encode(w io.Writer, picture *image.NRGBA, team parallel.Team) error {
	switch f {
	case JPEG:
		return imagefile.WriteJPEG(w, picture)
	case GIF, APNG:
		animation := f.animate(w, 1, 1, team)
		if err := animation.Add(picture); err != nil {
			return err
		}
		return animation.Close()
	}
	return imagefile.WritePNG(w, picture, team)
}

func (f Format) animate(w io.Writer, frames int, perSecond float64, team parallel.Team) imagefile.Animation {
	if f == GIF {
		return imagefile.NewGIF(w, frames, perSecond, team)
	}
	return imagefile.NewAPNG(w, frames, perSecond, team)
}

func (d *delivery) fillSheet(f *filling, t take) (err error) {
	if f.sheet == nil {
		if f.sheet, err = sheet.New(len(f.shots), t.picture.Rect.Size(), t.frame.Background); err != nil {
			return err
		}
	}
	if err := f.sheet.Place(f.added-1, t.picture, d.plan.shots[t.index].label()); err != nil || !f.isFull() {
		return err
	}
	picture := f.sheet.Picture()
	f.sheet = nil
	return d.writeStill(f.Output, picture)
}

func (d *delivery) fillAnimation(f *filling, t take) error {
	if len(f.shots) == 1 {
		return d.writeStill(f.Output, t.picture)
	}
	if f.animation == nil {
		file, err := d.files.Create(f.Path)
		if err != nil {
			return err
		}
		f.animation = f.Format.animate(file, len(f.shots), d.plan.settings.fps, d.runner.Team)
	}
	if err := f.animation.Add(t.picture); err != nil || !f.isFull() {
		return err
	}
	return f.animation.Close()
}

func (d *delivery) fillDataset(f *filling, t take) error {
	picture := d.byShot[t.index][0].Path
	path, err := filepath.Rel(disk.Real(filepath.Dir(f.Path)), disk.Real(filepath.Dir(picture)))
	if err != nil {
		return err
	}
	f.dataset = append(f.dataset, camerafile.Frame{Shot: t.cameraShot(), Path: filepath.Join(path, filepath.Base(picture))})
	if !f.isFull() {
		return nil
	}
	return d.write(f.Path, func(w io.Writer) error { return camerafile.WriteTransforms(w, f.dataset) })
}

func (d *delivery) write(path string, encode func(io.Writer) error) error {
	switch {
	case path != Stdio:
		return d.files.Write(path, encode)
	case d.runner.Stdout == nil:
		return errors.New("standard output cannot take an output here")
	}
	return encode(&d.stdout)
}

// commit writes standard output last, because a closed pipe ends the process there.
func (d *delivery) commit() error {
	if err := d.runner.Team.Err(); err != nil {
		return err
	}
	if err := d.files.Commit(); err != nil || d.stdout.Len() == 0 {
		return err
	}
	_, err := d.stdout.WriteTo(d.runner.Stdout)
	return err
}
