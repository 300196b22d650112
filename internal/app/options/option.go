// Package options is the one description of a render, which flags, scene keys and job lines fill alike.
//
// Each Option is declared once, with its help and its parser. Values holds the texts that were given and where each
// came from, and turns them into Settings, the typed values that package render and the outputs take.
package options

import (
	"fmt"
	"slices"
	"sync"

	"softrender/internal/app/literal"
)

// Stdio is the path of standard input as an input, and of standard output as an output.
const Stdio = "-"

// Option declares one setting of a render.
type Option struct {
	// Name is the flag without its dashes, and the key in a scene file or a job line.
	Name, Shorthand string
	Topic           Topic
	// Form shows how the value is written. A switch has none.
	Form, Help string
	// Default is a value that the option accepts; Otherwise describes a default that is not one.
	Default, Otherwise string
	// Repeatable options add up; of any other, the last value holds.
	Repeatable bool
	// Choices are values to offer when completing.
	Choices []string
	// Names says whether the value is a path, which a file gives relative to itself.
	Names PathKind

	// sameOutput marks an option that cannot change a byte of any output.
	sameOutput bool
	// takesJSON marks an option whose value may be the content of its file.
	takesJSON bool
	// apply checks a value and stores it.
	apply func(*Settings, Value) error
}

// IsSwitch reports whether the option is a flag that needs no value.
func (o *Option) IsSwitch() bool { return o.Form == "" }

// Topic is the heading that an option stands under in help.
type Topic string

// The topics, in the order that help shows them.
const (
	TopicOutput   Topic = "Output"
	TopicLook     Topic = "Look"
	TopicModel    Topic = "Model"
	TopicCamera   Topic = "Camera"
	TopicLens     Topic = "Lens"
	TopicSequence Topic = "Several pictures"
	TopicData     Topic = "Data"
	TopicInput    Topic = "Input and limits"
)

// PathKind says what an option's value names.
type PathKind uint8

// The kinds of path.
const (
	NoPath PathKind = iota
	FilePath
	FolderPath
)

// Declared lists every option, topic by topic.
var Declared = sync.OnceValue(func() []*Option {
	var all []*Option
	add := func(topic Topic, options []*Option) {
		for _, option := range options {
			option.Topic = topic
		}
		all = append(all, options...)
	}
	add(TopicOutput, append(outputOptions(), noClobberOption()))
	add(TopicLook, lookOptions())
	add(TopicLook, []*Option{backgroundImageOption()})
	add(TopicLook, physicalOptions())
	add(TopicLook, environmentOptions())
	add(TopicModel, modelOptions())
	add(TopicModel, animationOptions())
	add(TopicCamera, cameraOptions())
	add(TopicLens, lensOptions())
	add(TopicLens, distortionOptions())
	add(TopicSequence, sequenceOptions())
	add(TopicSequence, viewSetOptions())
	add(TopicData, dataOptions())
	add(TopicData, datasetOptions())
	add(TopicInput, inputOptions())
	add(TopicInput, []*Option{untrustedOption()})
	return all
})

// Names lists the name of every option.
func Names() []string {
	var names []string
	for _, option := range Declared() {
		names = append(names, option.Name)
	}
	return names
}

// Lookup finds an option by its name, in any letter case and with _ for -.
func Lookup(name string) (*Option, error) {
	all, key := Declared(), literal.Key(name)
	if i := slices.IndexFunc(all, func(o *Option) bool { return o.Name == key }); i >= 0 {
		return all[i], nil
	}
	return nil, fmt.Errorf("unknown key %q%s", name, literal.DidYouMean(name, Names()))
}

// IsKeyable reports whether a scene's camera keyframes may hold the option.
func (o *Option) IsKeyable() bool {
	fixed := slices.Contains([]string{"camera", "model-camera", "distortion", "skew"}, o.Name)
	return o.Name == "up" || (o.Topic == TopicLens || o.Topic == TopicCamera) && !fixed
}
