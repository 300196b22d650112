package main

import (
	"math"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

// A bounce has two lobes, a matte one and a GGX gloss, weighed as in lobes.go.
var scatterKernels = []description{
	{"ShareLobes", "shares the light at each bounce between its lobes.", kernel.Batch, shareLobes},
	{"SplitLobes", "is ShareLobes for a path's start: red is matte, and green gloss.", kernel.Batch, splitLobes},
	{"Scatter", "draws the direction in which each path goes on.", kernel.Batch, scatter},
	{"Respond", "evaluates the lobes for a direction, with a spread added to the gloss.", kernel.Batch, respond},
	{"Continue", "makes the rays of the paths that go on.", kernel.Batch, continuePaths},
}

// mirrorAlpha stands for 0. It blurs by less than a texel of any environment.
const mirrorAlpha = 3e-4

// brightness weighs the channels as the eye does.
func (a vec) brightness() float { return a.dot(constant(0.2126, 0.7152, 0.0722)) }

// frameGloss settles the gloss's normal, grain and alphas, and returns its albedo and its wider alpha.
func frameGloss(k *builder, table *kernel.AlbedoTable, b *kernel.Bounces) (splitSum, float) {
	// A normal that has turned away from the viewer is brought back just past side-on.
	normal, view := loadVec(k, b.Normal[:]), loadVec(k, b.View[:])
	normal = normal.add(view.scale(num(0.02).Sub(normal.dot(view)).Max(num(0)))).unit()
	storeVec(k, b.Normal[:], normal)

	// Without a grain of its own, a surface takes that of Duff et al., "Building an Orthonormal Basis, Revisited".
	anisotropy, pole := k.Load(&b.Anisotropy), sign(normal[2])
	shear := normal[0].Div(pole.Add(normal[2])).Mul(pole)
	fallback := vec{complement(normal[0].Mul(shear)), normal[1].Mul(shear).Neg(), normal[0].Mul(pole).Neg()}
	grain := each(func(i int) float { return num(0).Less(anisotropy).Float(k.Load(&b.Grain[i]), fallback[i]) })
	storeVec(k, b.Grain[:], grain.sub(normal.scale(normal.dot(grain))).unit())

	least := k.Load(&b.Blur).Max(num(mirrorAlpha))
	along, across := alphasOf(k.Load(&b.Roughness), anisotropy)
	along, across = along.Max(least), across.Max(least)
	k.Store(&b.Along, along)
	k.Store(&b.Across, across)
	return readSplitSum(k, table, facingOf(normal, view), along.Add(across).Times(0.5).Sqrt()), along
}

func shareLobes(k *builder) {
	table, b := lanes.Param[kernel.AlbedoTable](k, "table"), lanes.Param[kernel.Bounces](k, "b")
	sum, _ := frameGloss(k, table, b)
	metal, grazing := k.Load(&b.Metallic).Clamp(0, 1), k.Load(&b.Grazing)
	nonMetal, base := complement(metal), each(func(i int) float { return k.Load(&b.Base[i]).Clamp(0, 1) })
	var once, again, reflected vec
	for i := range 3 {
		headOn := k.Load(&b.HeadOn[i])
		plainOnce, plainGain := sum.albedo(headOn, grazing)
		metalOnce, metalGain := sum.albedo(base[i], num(1))
		reflected[i], once[i] = plainOnce.Mul(plainGain), plainOnce.Mix(metalOnce, metal)
		again[i] = reflected[i].Mix(metalOnce.Mul(metalGain), metal).Sub(once[i])
		k.Store(&b.Gloss.HeadOn[i], headOn.Mix(base[i], metal))
		k.Store(&b.Gloss.Grazing[i], grazing.Mix(num(1), metal))
	}
	diffuse := base.scale(nonMetal.Mul(complement(reflected.most()).Max(num(0)))).add(again)
	storeVec(k, b.Diffuse[:], diffuse)
	k.Store(&b.Glossy, once.most().Div(once.most().Add(diffuse.most())).Clamp(0, 1))
}

// splitLobes scales each lobe to an albedo of 1, so that what it gathers is the mean of the light that arrives.
func splitLobes(k *builder) {
	table, b := lanes.Param[kernel.AlbedoTable](k, "table"), lanes.Param[kernel.Bounces](k, "b")
	sum, alpha := frameGloss(k, table, b)
	metal, base := k.Load(&b.Metallic).Clamp(0, 1), loadVec(k, b.Base[:])
	headOn := loadVec(k, b.HeadOn[:]).mix(base, metal).brightness().Clamp(1e-6, 1)
	grazing := k.Load(&b.Grazing).Mix(num(1), metal)
	once, _ := sum.albedo(headOn, grazing)
	storeVec(k, b.Diffuse[:], constant(1, 0, 0))
	storeVec(k, b.Gloss.HeadOn[:], vec{num(0), headOn.Div(once), num(0)})
	storeVec(k, b.Gloss.Grazing[:], vec{num(0), grazing.Div(once), num(0)})

	// The chances are whole eighths, so that eight even samples give each lobe just its share.
	glossy := alpha.Less(num(0.1)).Float(num(0.5), alpha.Less(num(0.35)).Float(num(0.25), num(0.125)))
	glossy = num(0.5).Less(metal).Float(num(0.75), glossy)
	matte := base.most().Mul(complement(metal)).Add(alpha.Plus(-0.15).Max(num(0)).Mul(metal))
	glossy = num(0).Less(matte).Float(glossy, num(1))
	k.Store(&b.Glossy, num(0).Less(grazing).Float(glossy, num(0)))
}

// circle returns the point a share of the way round the unit circle. The half angle's series are within 4e-6.
func circle(share float) (x, y float) {
	half := share.Plus(-0.5).Times(math.Pi)
	square := half.Squared()
	sin := half.Mul(polynomial(square, 1.0/362880, -1.0/5040, 1.0/120, -1.0/6, 1))
	cos := polynomial(square, -1.0/3628800, 1.0/40320, -1.0/720, 1.0/24, -0.5, 1)
	return cos.Squared().Sub(sin.Squared()), sin.Mul(cos).Times(2)
}

// frame is the gloss's tangent space.
type frame [3]vec

func loadFrame(k *builder, b *kernel.Bounces) frame {
	normal, grain := loadVec(k, b.Normal[:]), loadVec(k, b.Grain[:])
	return frame{grain, normal.cross(grain), normal}
}

func (f frame) local(v vec) vec { return each(func(i int) float { return f[i].dot(v) }) }
func (f frame) world(v vec) vec { return f[0].scale(v[0]).add(f[1].scale(v[1])).add(f[2].scale(v[2])) }

// scatter draws from both lobes and keeps one. Each adds a point of the unit sphere to a vector: to the normal for the
// cosine, and to the stretched view for the visible facets (Dupuy and Benyoub, "Sampling Visible GGX Normals with
// Spherical Caps", 2023).
func scatter(k *builder) {
	b := lanes.Param[kernel.Bounces](k, "b")
	f, view, glossy, choice := loadFrame(k, b), loadVec(k, b.View[:]), k.Load(&b.Glossy), k.Load(&b.Turn[0])
	isGloss := choice.Less(glossy)
	rest := isGloss.Float(choice, choice.Sub(glossy)).Div(isGloss.Float(glossy, complement(glossy))).Clamp(0, 0.9999)
	x, y := circle(k.Load(&b.Turn[1]))
	onSphere := func(z float) vec {
		radius := complement(z.Squared()).Max(num(0)).Sqrt()
		return vec{x.Mul(radius), y.Mul(radius), z}
	}
	stretch := func(v vec) vec { return vec{v[0].Mul(k.Load(&b.Along)), v[1].Mul(k.Load(&b.Across)), v[2]} }
	stretched := stretch(f.local(view)).unit()
	facet := f.world(stretch(onSphere(complement(rest.Mul(stretched[2].Plus(1)))).add(stretched))).unit()
	storeVec(k, b.Facet[:], facet)
	mirrored := facet.scale(facet.dot(view).Times(2)).sub(view)
	matte := f.world(onSphere(complement(rest.Times(2)))).add(loadVec(k, b.Smooth[:])).unit()
	storeVec(k, b.Onward[:], each(func(i int) float { return isGloss.Float(mirrored[i], matte[i]) }))
}

// respond has Smith's height-correlated shadowing, and the density of visible facets (Heitz, 2014 and 2018).
func respond(k *builder) {
	direction, spread := lanes.Param[[3]kernel.Floats](k, "direction"), lanes.Param[float32](k, "spread")
	b := lanes.Param[kernel.Bounces](k, "b")
	f, toLight := loadFrame(k, b), loadVec(k, direction[:])
	matte := loadVec(k, b.Smooth[:]).dot(toLight).Max(num(0)).Times(1 / math.Pi)
	view, light := f.local(loadVec(k, b.View[:])), f.local(toLight)
	half := view.add(light).unit()
	along := k.Load(&b.Along).Squared().Add(k.Uniform(spread))
	across := k.Load(&b.Across).Squared().Add(k.Uniform(spread))
	peak := half[0].Squared().Div(along).Add(half[1].Squared().Div(across)).Add(half[2].Squared()).Max(num(0.5))
	facets := num(0).Less(half[2]).Float(num(0.5/math.Pi).Div(along.Mul(across).Sqrt().Mul(peak.Squared())), num(0))
	masking := func(v vec) float {
		return v[0].Squared().Mul(along).Add(v[1].Squared().Mul(across)).Add(v[2].Squared()).Sqrt()
	}
	nv, nl, masked := view[2].Max(num(kernel.LeastFacing)), light[2].Max(num(0)), masking(view)
	gloss := facets.Mul(nl).Div(nl.Mul(masked).Add(nv.Mul(masking(light))).Max(num(1e-12)))
	k.Store(&b.Chance, matte.Mix(facets.Div(nv.Add(masked)), k.Load(&b.Glossy)).Max(num(1e-12)))
	grazing := fifthPower(complement(view.dot(half)).Clamp(0, 1))
	fresnel := loadVec(k, b.Gloss.HeadOn[:]).mix(loadVec(k, b.Gloss.Grazing[:]), grazing)
	storeVec(k, b.Weight[:], loadVec(k, b.Diffuse[:]).scale(matte).add(fresnel.scale(gloss)))
}

// offSurface is where a ray starts. The step towards the viewer keeps it out of the next face at a concave edge.
func offSurface(k *builder, b *kernel.Bounces, side float) vec {
	away := loadVec(k, b.Face[:]).add(loadVec(k, b.View[:]).scale(num(0.5)))
	return loadVec(k, b.Position[:]).add(away.scale(k.Load(&b.Margin).Mul(side)))
}

// survive plays Russian roulette (Arvo and Kirk, 1990), lists the rays that win, and returns the factor that makes up
// for the others. A path that is still sharp shows its noise unblurred, so it is seldom ended.
func survive(k *builder, b *kernel.Bounces, r *kernel.Roulette, weight float, out *kernel.Chosen) float {
	faint := k.Uniform(&r.Faint).Mul(k.Load(&b.Blur).Less(num(kernel.SharpBlur)).Float(num(1.0/16), num(1)))
	chance := weight.Div(faint).Clamp(0, 1)
	k.Keep(k.Load(&b.Pick[1]).Less(chance), &out.Count, lanes.Into(k, &out.Ray, k.Index().Add(k.UniformInt(&r.First))))
	return num(1).Div(chance.Max(num(1e-12)))
}

func continuePaths(k *builder) {
	b, roulette := lanes.Param[kernel.Bounces](k, "b"), lanes.Param[kernel.Roulette](k, "roulette")
	next, out := lanes.Param[kernel.PathTable](k, "next"), lanes.Param[kernel.Chosen](k, "out")
	side, chance := k.Load(&b.Side), k.Load(&b.Chance)
	storeQuad(k, &next.Origins, offSurface(k, b, side), num(farthest))

	// A smooth normal can send a path into its own triangle. Mirroring it back out keeps its energy.
	outward, onward := loadVec(k, b.Face[:]).scale(side), loadVec(k, b.Onward[:])
	onward = onward.sub(outward.scale(outward.dot(onward).Min(num(0)).Times(2))).unit()
	storeQuad(k, &next.Directions, onward, chance)

	// After a rough bounce, surfaces count as rough too. That spreads a caustic, which would be a few bright dots,
	// over the area round it (Kaplanyan and Dachsbacher, "Path Space Regularization", 2013).
	blur := num(0.2).Div(chance.Sqrt()).Min(num(0.35)).Max(k.Load(&b.Blur))
	throughput := loadVec(k, b.Throughput[:]).times(loadVec(k, b.Weight[:])).scale(num(1).Div(chance))
	storeQuad(k, &next.Throughputs, throughput.scale(survive(k, b, roulette, throughput.most(), out)), blur)
}
