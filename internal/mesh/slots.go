package mesh

// Slot names one of a material's maps.
type Slot uint8

// The slots. Those from SpecularSlot on belong to Physical.
const (
	BaseSlot Slot = iota
	OpacitySlot
	EmissiveSlot
	OcclusionSlot
	RoughnessSlot
	MetallicSlot
	NormalSlot
	SpecularSlot
	SpecularColorSlot
	ClearcoatSlot
	ClearcoatRoughnessSlot
	ClearcoatNormalSlot
	SheenColorSlot
	SheenRoughnessSlot
	IridescenceSlot
	IridescenceThicknessSlot
	AnisotropySlot
	TransmissionSlot
	ThicknessSlot
	DiffuseTransmissionSlot
	DiffuseTransmissionColorSlot
	SlotCount
)

// Channel says what a slot reads of its image.
type Channel uint8

// The first four are one channel of plain data, and number it. Color is sRGB-encoded, and Vector is three
// channels of plain data.
const (
	Red Channel = iota
	Green
	Blue
	Alpha
	Color
	Vector
)

// slots is the one table of a material's maps. The channels are glTF's.
var slots = [SlotCount]struct {
	channel Channel
	field   func(*Material) **Map
}{
	BaseSlot:                     {Color, func(m *Material) **Map { return &m.BaseMap }},
	OpacitySlot:                  {Alpha, func(m *Material) **Map { return &m.OpacityMap }},
	EmissiveSlot:                 {Color, func(m *Material) **Map { return &m.EmissiveMap }},
	OcclusionSlot:                {Red, func(m *Material) **Map { return &m.OcclusionMap }},
	RoughnessSlot:                {Green, func(m *Material) **Map { return &m.RoughnessMap }},
	MetallicSlot:                 {Blue, func(m *Material) **Map { return &m.MetallicMap }},
	NormalSlot:                   {Vector, func(m *Material) **Map { return &m.NormalMap }},
	SpecularSlot:                 {Alpha, func(m *Material) **Map { return &m.SpecularMap }},
	SpecularColorSlot:            {Color, func(m *Material) **Map { return &m.SpecularColorMap }},
	ClearcoatSlot:                {Red, func(m *Material) **Map { return &m.ClearcoatMap }},
	ClearcoatRoughnessSlot:       {Green, func(m *Material) **Map { return &m.ClearcoatRoughnessMap }},
	ClearcoatNormalSlot:          {Vector, func(m *Material) **Map { return &m.ClearcoatNormalMap }},
	SheenColorSlot:               {Color, func(m *Material) **Map { return &m.SheenColorMap }},
	SheenRoughnessSlot:           {Alpha, func(m *Material) **Map { return &m.SheenRoughnessMap }},
	IridescenceSlot:              {Red, func(m *Material) **Map { return &m.IridescenceMap }},
	IridescenceThicknessSlot:     {Green, func(m *Material) **Map { return &m.IridescenceThicknessMap }},
	AnisotropySlot:               {Vector, func(m *Material) **Map { return &m.AnisotropyMap }},
	TransmissionSlot:             {Red, func(m *Material) **Map { return &m.TransmissionMap }},
	ThicknessSlot:                {Green, func(m *Material) **Map { return &m.ThicknessMap }},
	DiffuseTransmissionSlot:      {Alpha, func(m *Material) **Map { return &m.DiffuseTransmissionMap }},
	DiffuseTransmissionColorSlot: {Color, func(m *Material) **Map { return &m.DiffuseTransmissionColorMap }},
}

// Channel says what the slot reads of its image.
func (s Slot) Channel() Channel { return slots[s].channel }

// Map returns the map in a slot, or nil.
func (m *Material) Map(s Slot) *Map { return *slots[s].field(m) }

// SetMap puts a map, or nil, in a slot.
func (m *Material) SetMap(s Slot, use *Map) { *slots[s].field(m) = use }
