package main

// files lists the description files. Each gets generated files of its own, named after it.
var files = []file{
	{"attributes", attributeKernels},
	{"color", colorKernels},
	{"detail", detailKernels},
	{"environment", environmentKernels},
	{"glass", glassKernels},
	{"lighting", lightingKernels},
	{"lobes", lobeKernels},
	{"occlusion", occlusionKernels},
	{"raster", rasterKernels},
	{"studio", studioKernels},
	{"taps", tapKernels},
	{"texture", textureKernels},
	{"tonemap", toneMapKernels},
}
