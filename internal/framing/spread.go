package framing

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/sys/fault"
)

// Sphere returns n cameras spread evenly over a sphere, all aimed at its centre, from the top down.
func Sphere(s Subject, r Request, n int) ([]camtrans.Camera, error) { return spiral(s, r, n, -1) }

// Hemisphere is Sphere for the half above the horizon.
func Hemisphere(s Subject, r Request, n int) ([]camtrans.Camera, error) { return spiral(s, r, n, 0) }

// spiral is Fibonacci's: equal steps in height, and the golden angle between one view and the next.
func spiral(s Subject, r Request, n int, lowest float64) ([]camtrans.Camera, error) {
	const goldenAngle = 360 / (math.Phi * math.Phi)
	return spread(s, r, n, lowest, func(i int) (turn, descent float64) {
		return float64(float64(i) * goldenAngle), (float64(i) + 0.5) / float64(n)
	})
}

// Scatter is Sphere with each direction drawn at random, by the request's seed.
func Scatter(s Subject, r Request, n int) ([]camtrans.Camera, error) {
	return spread(s, r, n, -1, func(i int) (turn, descent float64) {
		return float64(360 * Random(r.Seed, i, AzimuthChoice)), Random(r.Seed, i, ElevationChoice)
	})
}

// spread puts each view a turn round the up axis, in degrees, and a share of the way from the greatest height on the
// unit sphere to the lowest. Equal steps in height are equal steps in area.
func spread(
	s Subject, r Request, n int, lowest float64, place func(view int) (turn, descent float64),
) ([]camtrans.Camera, error) {
	if r.Stored != nil || r.Eye != nil || r.Look != nil || r.View != "" || r.Elevation != nil {
		return nil, invalid("views spread over a sphere or hemisphere choose their own directions, "+
			"so %s, %s, %s, %s and a camera from a file cannot be used with them",
			field("Eye"), field("Look"), field("View"), field("Elevation"))
	}
	f, err := newFitter(s, r, n)
	if err != nil {
		return nil, err
	}
	highest := 1.0
	if r.ElevationRange != nil {
		lowest, _ = exact.SinCos(r.ElevationRange[0])
		highest, _ = exact.SinCos(r.ElevationRange[1])
	}
	frames := make([]camtrans.Pose, n)
	for i := range frames {
		turn, descent := place(i)
		height := camtrans.Lerp(highest, lowest, descent)
		frames[i] = direction{
			azimuth:   valueOr(r.Azimuth, DefaultAzimuth) + turn,
			elevation: exact.Atan2(height, math.Sqrt(max(1-float64(height*height), 0))),
		}.pose(f.up)
		frames[i].Eye = f.pivot
	}
	return f.finish(f.fitTogether(frames, [2]bool{true, true}))
}

func (r Request) checkSet() error {
	if r.Radius != nil && *r.Radius <= 0 {
		return invalid("%s is %g; it must be more than 0", field("Radius"), *r.Radius)
	}
	if e := r.ElevationRange; e != nil && (e[0] < -90 || e[0] > e[1] || e[1] > 90) {
		return invalid("%s is %g,%g; it must be from -90 to 90, the lower first", field("ElevationRange"), e[0], e[1])
	}
	return fault.Given("Radius", r.Radius != nil).
		Excludes(fault.Given("Eye", r.Eye != nil), fault.Given("Stored", r.Stored != nil)).
		Because("each says how far away the camera stands")
}
