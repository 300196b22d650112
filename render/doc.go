// Package render draws 3D models into pictures in memory, with the same pixels on every processor, build and thread
// count. The softrender command is a client of it, so both give the same picture for the same options.
//
// Get a [Model] from [Load], [Read] or [NewModel], arrange several with [Place], and give it to [Draw]. A zero
// [Options] frames, lights and anti-aliases the model as the command does with no flags. [Fit] gives the cameras of a
// turntable or a set of views, and a [Renderer] keeps its buffers from one picture to the next.
//
// A Model never changes, so any number of goroutines may draw it at once. The package reads no environment variable,
// keeps no cache outside the values that it returns, and leaves the garbage collector alone.
//
// Structs gain fields in later releases, always with a zero value that keeps the picture as it was. Name the fields
// in your literals.
package render
