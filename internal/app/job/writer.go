package job

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"io"

	"softrender/internal/app/camerafile"
	"softrender/internal/app/disk"
	"softrender/internal/app/options"
	"softrender/internal/app/pass"
	"softrender/internal/camtrans"
	"softrender/internal/imagefile"
	"softrender/internal/imagefile/sheet"
	"softrender/internal/sys/parallel"
	"softrender/render"
)

// writer stages a run's outputs, and puts them in place once all are whole.
type writer struct {
	runner *Runner
	plan   *Plan
	// byPicture lists the outputs that each picture goes into, its picture's first.
	byPicture [][]*openOutput
	files     disk.Set
	stdout    bytes.Buffer
	// modelMatrix is for a transforms.json.
	modelMatrix camtrans.Mat4
}

// openOutput is an output with what it has gathered so far.
type openOutput struct {
	Output
	added     int
	sheet     *sheet.Sheet
	animation imagefile.Animation
	scratch   disk.Scratch
	dataset   []camerafile.Frame
}

func (f *openOutput) isFull() bool { return f.added == len(f.pictures) }

func newWriter(r *Runner, p *Plan) *writer {
	out := &writer{runner: r, plan: p, modelMatrix: camtrans.Identity(), byPicture: make([][]*openOutput, len(p.pictures))}
	out.files.NoClobber = p.NoClobber()
	for _, output := range p.outputs {
		f := &openOutput{Output: output}
		for _, picture := range output.pictures {
			out.byPicture[picture] = append(out.byPicture[picture], f)
		}
	}
	return out
}

// discard drops whatever has not been committed.
func (out *writer) discard() {
	out.files.Discard()
	for _, outputs := range out.byPicture {
		for _, f := range outputs {
			f.scratch.Close()
		}
	}
}

func (out *writer) add(index int, frame *render.Frame) error {
	for _, f := range out.byPicture[index] {
		f.added++
		if err := out.fill(f, index, frame); err != nil {
			return err
		}
	}
	return nil
}

func (out *writer) fill(f *openOutput, index int, frame *render.Frame) error {
	switch f.Kind {
	case KindSheet:
		return out.fillSheet(f, index, frame)
	case KindAnimation:
		return out.fillAnimation(f, frame)
	case KindTransforms:
		return out.fillDataset(f, index, frame)
	case KindCamera:
		return out.write(f.Path, func(w io.Writer) error { return camerafile.Write(w, camerafile.ShotOf(frame)) })
	case KindPass:
		return out.write(f.Path, func(w io.Writer) error {
			if f.Format == NPY {
				return pass.WriteNPY(w, frame, f.Pass)
			}
			return pass.WritePNG(w, frame, f.Pass, out.plan.depthUnit(), out.runner.Team)
		})
	}
	return out.writeStill(f.Output, frame.Image)
}

func (out *writer) writeStill(output Output, picture *image.NRGBA) error {
	return out.write(output.Path, func(w io.Writer) error {
		if output.Format == PNG && out.plan.keepsAlpha() {
			return imagefile.WriteRGBAPNG(w, picture, out.runner.Team)
		}
		return output.Format.Encode(w, picture, out.runner.Team)
	})
}

// Encode writes one picture in a format that holds pictures.
func (f Format) Encode(w io.Writer, picture *image.NRGBA, team parallel.Team) error {
	switch f {
	case JPEG:
		return imagefile.WriteJPEG(w, picture)
	case GIF, APNG:
		var scratch disk.Scratch
		defer scratch.Close()
		animation := f.animate(w, &scratch, 1, 1, team)
		if err := animation.Add(picture); err != nil {
			return err
		}
		return animation.Close()
	}
	return imagefile.WritePNG(w, picture, team)
}

func (f Format) animate(
	w io.Writer, scratch *disk.Scratch, frames int, perSecond float64, team parallel.Team,
) imagefile.Animation {
	if f == GIF {
		return imagefile.NewGIF(w, scratch, frames, perSecond, team)
	}
	return imagefile.NewAPNG(w, frames, perSecond, team)
}

func (out *writer) fillSheet(f *openOutput, index int, frame *render.Frame) (err error) {
	if f.sheet == nil {
		if f.sheet, err = sheet.New(len(f.pictures), frame.Image.Rect.Size(), color.NRGBAModel.Convert(out.plan.settings.Render.Background).(color.NRGBA)); err != nil {
			return err
		}
	}
	if err := f.sheet.Place(f.added-1, frame.Image, out.plan.pictures[index].label()); err != nil || !f.isFull() {
		return err
	}
	picture := f.sheet.Picture()
	f.sheet = nil
	return out.writeStill(f.Output, picture)
}

func (out *writer) fillAnimation(f *openOutput, frame *render.Frame) error {
	if len(f.pictures) == 1 {
		return out.writeStill(f.Output, frame.Image)
	}
	if f.animation == nil {
		file, err := out.files.Create(f.Path)
		if err != nil {
			return err
		}
		f.animation = f.Format.animate(file, &f.scratch, len(f.pictures), out.plan.settings.FPS, out.runner.Team)
	}
	if err := f.animation.Add(frame.Image); err != nil || !f.isFull() {
		return err
	}
	defer f.scratch.Close()
	return f.animation.Close()
}

func (out *writer) write(path string, encode func(io.Writer) error) error {
	switch {
	case path != options.Stdio:
		return out.files.Write(path, encode)
	case out.runner.Stdout == nil:
		return errors.New("standard output cannot take an output here")
	}
	return encode(&out.stdout)
}

// commit writes standard output last, because a closed pipe ends the process there.
func (out *writer) commit() error {
	if err := out.runner.Team.Err(); err != nil {
		return err
	}
	if err := out.files.Commit(); err != nil || out.stdout.Len() == 0 {
		return err
	}
	_, err := out.stdout.WriteTo(out.runner.Stdout)
	return err
}
