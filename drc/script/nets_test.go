package script_test

import (
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// wires draws five long wires, 0.2 um apart, with labels on 2/0 at their far ends. A cell puts a pin on the first, and on the last.
func wires(b *layout.Builder, top *layout.Draft) {
	for i, names := range [][]string{{"VDD"}, {"B", "A"}, {"C", "C"}, {"C"}, nil} {
		y := int32(i) * 600
		top.Box(on(1), rect(0, y, 20_000, 400))
		for k, name := range names {
			top.Label(on(2), name, geom.Point{X: int32(k) * 20_000, Y: y})
		}
	}
	b.Cell("pin").Label(on(2), "VPWR", geom.Point{X: 9000, Y: 200})
	b.Cell("pin").Label(on(1), "own", geom.Point{X: 9000, Y: 200})
	top.Place(b.Cell("pin"), geom.Place(geom.R0, geom.Point{}))
	top.Box(on(3), rect(0, 2400, 100, 100))
}

func TestNetsHaveNames(t *testing.T) {
	const connected = "m = input(1, 0); connect(m, labels(2, 0)); "
	verdictsHold(t, map[string]verdict{
		"several labels make one name": {
			wires, connected + `puts %w[A A,B *B C].map { m.nets(_1).count }.inspect`, "[0, 1, 1, 2]",
		},
		"a lower cell names a net, but hides none": {
			wires, connected + `puts %w[VDD VDD,VPWR *VPWR *own*].map { m.nets(_1).count }.inspect`, "[1, 1, 1, 0]",
		},
		"a global net has its name": {
			wires, connected + `t = input(3, 0); connect(m, t); connect_global(t, "VSS"); puts m.nets("VSS").bbox`, "(0,2.4;20,2.8)",
		},
		"nets of one name are one": {
			wires, connected + `puts [props_eq, props_ne].map { m.nets(5).space(0.3, _1).count }.inspect`, "[1, 3]",
		},
		"in deep mode a pin makes no two nets one": {func(b *layout.Builder, top *layout.Draft) {
			b.Cell("pin").Label(on(2), "A", geom.Point{})
			for _, y := range []int32{0, 600} {
				top.Box(on(1), rect(0, y, 20_000, 400))
				top.Place(b.Cell("pin"), geom.Place(geom.R0, geom.Point{Y: y}))
			}
		}, connected + `puts %i[flat deep].map { send(_1); m.nets.space(0.3, props_ne).count }.inspect`, "[0, 1]"},
		"the name is the property": {wires, connected + `puts m.nets(prop("n")).selected_if("n == 'C'").count`, "2"},
		"a probe finds the net at a point": {wires, connected + `
			nets = [[0, 0], [20_000, 400], [5, 1300], [5, 1900], [5, 500]].map { l2n_data.probe_net(m.data, RBA::Point.new(*_1)) }
			puts [nets.map { _1&.name }, nets.compact.map(&:cluster_id).uniq.size].inspect`, `[["VDD,VPWR", "VDD,VPWR", "C", "C", nil], 3]`,
		},
		"a layer with no connection has none": {wires, connected + `puts input(3, 0).nets.count`, "0"},
		"an antenna marker has its values": {
			wires, `m, g = input(1, 0), input(3, 0); connect(m, g); puts antenna_check(g, m, 10.0).selected_if("ratio == 800").count`, "1",
		},
		"width minds properties": {
			wires, `m = input(1, 0); puts (m.evaluated("put(1, 1)") + m.moved(0, 0.1).evaluated("put(1, 2)")).width(0.45).count`, "10",
		},
	})
}
