package main

// files lists the description files. Each gets generated files of its own, named after it.
var files = []file{
	{"attributes", attributeKernels},
	{"color", colorKernels},
	{"detail", detailKernels},
	{"connect", connectKernels},
	{"denoise", denoiseKernels},
	{"environment", environmentKernels},
	{"fused", fusedKernels},
	{"glass", glassKernels},
	{"hit", hitKernels},
	{"lighting", lightingKernels},
	{"lobes", lobeKernels},
	{"occlusion", occlusionKernels},
	{"raster", rasterKernels},
	{"collapse", collapseKernels},
	{"ray", rayKernels},
	{"scatter", scatterKernels},
	{"sliver", sliverKernels},
	{"studio", studioKernels},
	{"taps", tapKernels},
	{"texture", textureKernels},
	{"tonemap", toneMapKernels},
}
