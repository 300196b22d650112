package mesh

// Handle is a model that only this module can look into. The public render.Model is defined as a Handle, so the
// command converts between the two, while other programs see a type with no fields.
type Handle struct {
	model    *Model
	warnings []error
}

// NewHandle wraps a model and the warnings of its loading.
func NewHandle(model *Model, warnings []error) *Handle { return &Handle{model, warnings} }

// Model returns the model, which is empty for a nil or zero handle.
func (h *Handle) Model() *Model {
	if h == nil || h.model == nil {
		return new(Model)
	}
	return h.model
}

// Warnings returns the warnings that NewHandle was given.
func (h *Handle) Warnings() []error {
	if h == nil {
		return nil
	}
	return h.warnings
}
