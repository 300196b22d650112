package main

// files lists the description files. Each gets generated files of its own, named after it.
var files = []file{
	{"attributes", attributeKernels},
	{"color", colorKernels},
	{"environment", environmentKernels},
	{"occlusion", occlusionKernels},
	{"raster", rasterKernels},
	{"studio", studioKernels},
	{"texture", textureKernels},
}
