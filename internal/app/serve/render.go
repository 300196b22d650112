package serve

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"softrender/internal/app/camerafile"
	"softrender/internal/app/literal"
	"softrender/internal/app/pass"
	"softrender/internal/sys/parallel"
	"softrender/render"
)

// pictureReply is sent for each picture of a request, before its ending.
type pictureReply struct {
	ID      any     `json:"id,omitempty"`
	Picture picture `json:"picture"`
}

type picture struct {
	Color     array                 `json:"color"`
	Passes    map[render.Pass]array `json:"passes"`
	Camera    json.RawMessage       `json:"camera"`
	Triangles render.Stats          `json:"triangles"`
}

func (s *server) render(ctx context.Context, r request) (warnings []string, err error) {
	var passes []render.Pass
	for _, name := range r.Passes {
		i, err := literal.Choice(name, pass.Names())
		if err != nil {
			return nil, fmt.Errorf("passes: %w", err)
		}
		passes = append(passes, render.AllPasses()[i])
	}
	j, err := s.jobOf(r)
	if err != nil {
		return nil, err
	}
	plan, err := j.PlanInMemory(passes)
	if err != nil {
		return nil, err
	}
	if r.Single && plan.Pictures() > 1 {
		return nil, fmt.Errorf("these options give %d pictures; ask for them all, or pick one with --frame", plan.Pictures())
	}
	for _, output := range plan.Outputs() {
		if err := checkPlainFile(output.Path); err != nil {
			return nil, err
		}
	}
	if r.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, r.timeout(), errors.New("the request took longer than its timeout"))
		defer cancel()
	}
	s.runner.Team = parallel.NewTeam(ctx, plan.Threads())
	s.runner.Each = func(frame *render.Frame) error { return s.sendPicture(r.ID, frame, passes) }
	result, err := s.runner.Run(plan)
	return result.Warnings, err
}

func (s *server) sendPicture(id any, frame *render.Frame, passes []render.Pass) error {
	var camera bytes.Buffer
	if err := camerafile.Write(&camera, camerafile.ShotOf(frame)); err != nil {
		return err
	}
	b, size := new(body), frame.Image.Rect.Size()
	p := picture{
		Color: add(b, frame.Image.Pix, size.Y, size.X, 4), Passes: map[render.Pass]array{},
		Camera: camera.Bytes(), Triangles: frame.Stats,
	}
	for _, name := range passes {
		values, shape := pass.Values(frame, name)
		switch values := values.(type) {
		case []float32:
			p.Passes[name] = add(b, values, shape...)
		case []uint32:
			p.Passes[name] = add(b, values, shape...)
		case []uint8:
			p.Passes[name] = add(b, values, shape...)
		}
	}
	return writeMessage(s.out, pictureReply{id, p}, b)
}
