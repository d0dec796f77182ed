package process

import "github.com/layq/layq/internal/model"

// The stacks of the open processes, from the substrate up. Like layers have like colours.

var sky130 = []Layer{
	shown(235, 4, "boundary", 0x64748b, 0),
	shown(64, 18, "dnwell", 0x4c5c96, 0.08),
	shown(64, 20, "nwell", 0x64748b, 0.16),
	hidden(75, 20, "hvi", 0xc084fc),
	hidden(78, 44, "hvtp", 0xfda4af),
	hidden(125, 44, "lvtn", 0x86efac),
	hidden(125, 20, "hvntm", 0x93c5fd),
	hidden(93, 44, "nsdm", 0x7dd3fc),
	hidden(94, 20, "psdm", 0xf9a8d4),
	hidden(86, 20, "rpm", 0xfdba74),
	hidden(79, 20, "urpm", 0xfcd34d),
	shown(65, 20, "diff", 0x16b955, 0.42),
	shown(65, 44, "tap", 0x84cc16, 0.4),
	shown(66, 20, "poly", 0xf5333f, 0.5),
	hidden(95, 20, "npc", 0xd6d3d1),
	shown(66, 44, "licon1", 0xfde68a, 0.35),
	shown(67, 20, "li1", 0x7c4dff, 0.24),
	shown(67, 44, "mcon", 0xc4b5fd, 0.5),
	shown(68, 20, "met1", 0x1f7aff, 0.44),
	shown(68, 44, "via", 0xe0f2fe, 0.8),
	shown(69, 20, "met2", 0xe83fae, 0.36),
	shown(69, 44, "via2", 0xfce7f3, 0.8),
	shown(70, 20, "met3", 0x0fd6c2, 0.28),
	shown(89, 44, "capm", 0xfde047, 0.2),
	shown(70, 44, "via3", 0xccfbf1, 0.8),
	shown(71, 20, "met4", 0xff9f1a, 0.34),
	shown(97, 44, "cap2m", 0xbef264, 0.2),
	shown(71, 44, "via4", 0xffedd5, 0.8),
	shown(72, 20, "met5", 0xf2cf5b, 0.2),
	shown(76, 20, "pad", 0xf8fafc, 0.35),
	hidden(81, 2, "areaid.ce", 0x94a3b8),
	hidden(81, 4, "areaid.sc", 0x94a3b8),
}

var gf180mcu = []Layer{
	shown(0, 0, "boundary", 0x64748b, 0),
	shown(12, 0, "DNWELL", 0x4c5c96, 0.08),
	shown(21, 0, "Nwell", 0x64748b, 0.16),
	hidden(204, 0, "LVPWELL", 0xa8a29e),
	hidden(55, 0, "Dualgate", 0xc084fc),
	hidden(32, 0, "Nplus", 0x7dd3fc),
	hidden(31, 0, "Pplus", 0xf9a8d4),
	hidden(49, 0, "SAB", 0xfdba74),
	shown(22, 0, "COMP", 0x16b955, 0.42),
	shown(30, 0, "Poly2", 0xf5333f, 0.5),
	shown(33, 0, "Contact", 0xfde68a, 0.6),
	shown(34, 0, "Metal1", 0x1f7aff, 0.4),
	shown(35, 0, "Via1", 0xe0f2fe, 0.8),
	shown(36, 0, "Metal2", 0xe83fae, 0.32),
	shown(38, 0, "Via2", 0xfce7f3, 0.8),
	shown(42, 0, "Metal3", 0x0fd6c2, 0.24),
	shown(40, 0, "Via3", 0xccfbf1, 0.8),
	shown(46, 0, "Metal4", 0xff9f1a, 0.26),
	shown(41, 0, "Via4", 0xffedd5, 0.8),
	shown(81, 0, "Metal5", 0xf2cf5b, 0.16),
	shown(82, 0, "Via5", 0xfef9c3, 0.8),
	shown(53, 0, "MetalTop", 0xa78bfa, 0.16),
	shown(37, 0, "Pad", 0xf8fafc, 0.35),
}

var sg13g2 = []Layer{
	shown(189, 4, "boundary", 0x64748b, 0),
	shown(32, 0, "nBuLay", 0x4c5c96, 0.08),
	shown(31, 0, "NWell", 0x64748b, 0.16),
	hidden(44, 0, "ThickGateOx", 0xc084fc),
	hidden(7, 0, "nSD", 0x7dd3fc),
	hidden(14, 0, "pSD", 0xf9a8d4),
	hidden(28, 0, "SalBlock", 0xfdba74),
	shown(1, 0, "Activ", 0x16b955, 0.42),
	shown(5, 0, "GatPoly", 0xf5333f, 0.5),
	shown(6, 0, "Cont", 0xfde68a, 0.6),
	shown(8, 0, "Metal1", 0x1f7aff, 0.4),
	shown(19, 0, "Via1", 0xe0f2fe, 0.8),
	shown(10, 0, "Metal2", 0xe83fae, 0.32),
	shown(29, 0, "Via2", 0xfce7f3, 0.8),
	shown(30, 0, "Metal3", 0x0fd6c2, 0.24),
	shown(49, 0, "Via3", 0xccfbf1, 0.8),
	shown(50, 0, "Metal4", 0xff9f1a, 0.26),
	shown(66, 0, "Via4", 0xffedd5, 0.8),
	shown(67, 0, "Metal5", 0xf2cf5b, 0.16),
	shown(36, 0, "MIM", 0xbef264, 0.2),
	shown(125, 0, "TopVia1", 0xfef9c3, 0.8),
	shown(126, 0, "TopMetal1", 0xa78bfa, 0.2),
	shown(133, 0, "TopVia2", 0xede9fe, 0.8),
	shown(134, 0, "TopMetal2", 0xcbd5e1, 0.16),
	shown(9, 0, "Passiv", 0xf8fafc, 0.35),
}

func shown(number, datatype uint32, name string, color uint32, fill float64) Layer {
	return Layer{Layer: model.Layer{Number: number, Datatype: datatype}, Name: name, Color: color, Fill: fill}
}

func hidden(number, datatype uint32, name string, color uint32) Layer {
	layer := shown(number, datatype, name, color, 0.12)
	layer.Hidden = true
	return layer
}

var sky130Wiring = []Level{
	sky130Conductor(66), level(66, 44), sky130Conductor(67), level(67, 44), sky130Conductor(68), level(68, 44), sky130Conductor(69),
	level(69, 44), sky130Conductor(70), level(70, 44).onPlate(89, 44), sky130Conductor(71), level(71, 44).onPlate(97, 44),
	sky130Conductor(72),
}

// sky130Conductor has two kinds of resistor: "res", and the "short" that a tie cell has.
func sky130Conductor(number uint32) Level {
	return level(number, 20).withResistor(number, 13).withResistor(number, 15)
}

// The process comes with three to six metals, and its capacitor lies under the last.
var gf180mcuWiring = []Level{
	level(30, 0).withResistor(110, 5), level(33, 0), level(34, 0).withResistor(110, 11), level(35, 0),
	level(36, 0).withResistor(110, 12), lastVia(38), level(42, 0).withResistor(110, 13), lastVia(40),
	level(46, 0).withResistor(110, 14), lastVia(41), level(81, 0).withResistor(110, 15), lastVia(82), level(53, 0).withResistor(110, 16),
}

var sg13g2Wiring = []Level{
	level(5, 0).withResistor(128, 0).withResistor(24, 0), // PolyRes and RES
	level(6, 0), sg13g2Metal(8), level(19, 0), sg13g2Metal(10), level(29, 0), sg13g2Metal(30), level(49, 0), sg13g2Metal(50),
	level(66, 0), sg13g2Metal(67),
	Level{Layers: []model.Layer{{Number: 125}, {Number: 129}}}.onPlate(36, 0), // TopVia1 and Vmim
	sg13g2Metal(126), level(133, 0), sg13g2Metal(134),
}

func sg13g2Metal(number uint32) Level { return level(number, 0).withResistor(number, 29) }

func (l Level) withResistor(number, datatype uint32) Level {
	l.Resistors = append(l.Resistors, model.Layer{Number: number, Datatype: datatype})
	return l
}

func level(number, datatype uint32) Level {
	return Level{Layers: []model.Layer{{Number: number, Datatype: datatype}}}
}

func (l Level) onPlate(number, datatype uint32) Level {
	l.Plates = level(number, datatype).Layers
	return l
}

func lastVia(number uint32) Level {
	const fuseTop = 75
	via := level(number, 0).onPlate(fuseTop, 0)
	via.IfHighest = true
	return via
}
