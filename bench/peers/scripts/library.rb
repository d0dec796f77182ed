# KLayout's side of the library race. It takes $course and $answer. Each call has the name and the sum that calls.go gives it.
# Loops over shapes stay in C++ wherever KLayout allows.
require "json"

given = JSON.parse(File.read($course))
course = given["course"]
micron = course["Micron"]
to_points = ->(list) { (list || []).map { |p| RBA::Point.new(p["X"], p["Y"]) } }
points, net_points = to_points[course["Points"]], to_points[course["NetPoints"]]
few = points.first(3)
boxes = course["Boxes"].map { |corners| RBA::Box.new(*corners) }

# A layout that is not editable is opened, written and drawn sooner, but its windows take in too much of an OASIS repetition.
read = lambda do |editable|
  layout = RBA::Layout.new(editable)
  layout.read(course["Path"])
  layout.update
  layout
end
layout, viewed = read[true], read[false]
top, layers = layout.cell(course["Top"]), layout.layer_indexes
index_of = ->(layer) { layout.layer(layer["Number"], layer["Datatype"]) }
first, second = index_of[course["First"]], index_of[course["Second"]]

around = ->(p, side) { RBA::Box.new(p, p).enlarged(side * micron / 2, side * micron / 2) }
girth = ->(box) { box.width + box.height }
to_box = ->(p, box) { Math.hypot(p.x - p.x.clamp(box.left, box.right), p.y - p.y.clamp(box.bottom, box.top)) }
to_edge = lambda do |p, edge|
  along = ((p - edge.p1).sprod(edge.d).to_f / edge.sq_length).clamp(0, 1)
  Math.hypot(edge.x1 + (along * edge.dx) - p.x, edge.y1 + (along * edge.dy) - p.y)
end
shapes_in = lambda do |on, box|
  shapes = RBA::RecursiveShapeIterator.new(layout, top, on, box, false)
  shapes.shape_flags = RBA::Shapes::SRegions # or labels would count
  shapes
end
steps = lambda do |iterator| # KLayout's own `each` loses elements of arrays
  Enumerator.new do |out|
    until iterator.at_end?
      out << iterator
      iterator.next
    end
  end
end
nearest = lambda do |p|
  side = (0..20).map { |n| 2**n }.find { |n| !shapes_in[second, around[p, n]].at_end? }
  steps[shapes_in[second, around[p, (side * 1.5).ceil]]].map do |at|
    polygon = at.shape.polygon.transformed(at.trans)
    next 0 if polygon.inside?(p)

    polygon.is_box? ? to_box[p, polygon.bbox] : polygon.each_edge.map { |edge| to_edge[p, edge] }.min
  end.min
end
region = ->(on, box) { RBA::Region.new(shapes_in[on, box]) }
search = ->(places, side) { places.sum { |p| region[layers, around[p, side]].count } }
labels = ->(box) { RBA::Texts.new(RBA::RecursiveShapeIterator.new(layout, top, layers, box, false)) }
write = lambda do |name|
  viewed.write(File.join(course["Folder"], name))
  0
end
children = ->(cell) { cell.each_inst.with_object(Hash.new(0)) { |inst, tally| tally[inst.cell_index] += inst.size } }
census = lambda do
  copies = Hash.new(0).update(top.cell_index => 1)
  layout.each_cell_top_down do |i|
    children[layout.cell(i)].each { |child, n| copies[child] += n * copies[i] } if copies.key?(i)
  end
  copies
end
in_windows = lambda do |places, side, reach, &operation|
  places.sum do |p|
    window = around[p, side]
    (operation.call(*[first, second].map { |on| region[on, window.enlarged(reach, reach)] }) & RBA::Region.new(window)).area
  end
end

pairs = points.map { |p| [around[p, 2], around[p, 2].moved(micron, micron)] }
triangles = boxes.first(20_000).map do |box|
  RBA::Polygon.new([box.p1, RBA::Point.new(box.right, box.bottom - 100), RBA::Point.new(box.left - 50, box.top)])
end
stack = RBA::NetTracerConnectivity.new
levels = (course["Stack"] || []).map { |level| level["Layers"].map { |l| "#{l['Number']}/#{l['Datatype']}" }.join("+") }
levels.each_cons(2) { |below, above| stack.connection(below, above) }

manager = RBA::Manager.new
edited = RBA::Layout.new(true, manager)
edited.read(course["Path"])
edited_top, edited_layer = edited.cell(top.name), edited.layer(layout.get_info(first))
draw = ->(p) { edited_top.shapes(edited_layer).insert(around[p, 1]) }
found = ->(p) { RBA::Region.new(edited_top.begin_shapes_rec_touching(edited_layer, around[p, 1])).count }
some = points.first(10)

calls = {
  "`Open`" => -> { girth[read[false].cell(top.name).bbox] },
  "`Open` twice and `Diff`" => -> { RBA::LayoutDiff.new.compare(read[false], read[false], 0) ? 0 : 1 },
  "`Write`, GDSII" => -> { write["theirs.gds"] },
  "`Write`, OASIS" => -> { write["theirs.oas"] },
  "`WritePNG`, 1000 pixels" => lambda {
    view = RBA::LayoutView.new
    view.show_layout(viewed.dup, true)
    view.active_cellview.cell_name = top.name
    view.set_config("text-visible", "false")
    view.max_hier
    view.zoom_fit
    box = top.bbox
    view.save_image(File.join(course["Folder"], "theirs.png"), *[box.width, box.height].map { |n| 1000 * n / [box.width, box.height].max })
    0
  },
  "`Builder`, 100,000 boxes" => lambda {
    made = RBA::Layout.new(false)
    cell = made.create_cell("top")
    shapes = cell.shapes(made.layer(1, 0))
    boxes.each { |box| shapes.insert(box) }
    girth[cell.bbox]
  },
  "`Summaries`" => lambda {
    census.call.sum do |i, copies|
      cell = layout.cell(i)
      layers.sum { |on| cell.shapes(on).is_empty? ? 0 : copies * (cell.shapes(on).size - RBA::Texts.new(cell.shapes(on)).count) }
    end
  },
  "`Search`, 10 um" => -> { search[points, 10] },
  "`Search`, 100 um" => -> { search[few, 100] },
  "`Count`, 100 um" => -> { search[few, 100] },
  "`At`" => lambda {
    points.sum { |p| steps[shapes_in[layers, RBA::Box.new(p, p)]].count { |at| at.shape.polygon.transformed(at.trans).inside?(p) } }
  },
  "`Nearest`" => -> { points.sum(&nearest) },
  "`Labels`, 100 um" => -> { few.sum { |p| labels[around[p, 100]].count } },
  "`FindLabels`" => -> { labels[top.bbox].with_text(course["Label"], false).count },
  "`Clip`, 100 um" => lambda {
    few.sum do |p|
      target = RBA::Layout.new
      layers.each { |on| target.insert_layer_at(on, layout.get_info(on)) }
      girth[target.cell(layout.clip_into(top.cell_index, target, around[p, 100])).bbox]
    end
  },
  "`Net`" => lambda {
    net_points.sum do |p|
      tracer = RBA::NetTracer.new
      tracer.trace(stack, layout, top, p, index_of[course["NetLayer"]])
      girth[tracer.each_element.map(&:bbox).reduce(RBA::Box.new, :+)]
    end
  },
  "`Children`" => -> { children[top].values.sum },
  "`Placements`, 10 um" => -> { points.sum { |p| top.each_touching_inst(around[p, 10]).count } },
  "`Census`" => -> { census.call.values.sum },
  "`Copies`" => lambda {
    places = Hash.new do |known, i| # from the cell upward, which passes over all the others
      known[i] = layout.cell(i).each_parent_inst.flat_map do |parent|
        parent.child_inst.cell_inst.each_cplx_trans.to_a.product(known[parent.parent_cell_index]).map { |own, above| above * own }
      end
    end
    places[top.cell_index] = [RBA::ICplxTrans.new]
    places[layout.cell(course["Cell"]).cell_index].size
  },
  "`And`, two boxes" => -> { pairs.sum { |a, b| (RBA::Region.new(a) & RBA::Region.new(b)).area } },
  "`Xor`, 100,000 boxes" => lambda {
    a, b = boxes.each_slice(boxes.size / 2).map { |half| half.each_with_object(RBA::Region.new) { |box, all| all.insert(box) } }
    (a ^ b).area
  },
  "`Of`, 20,000 triangles" => -> { RBA::Region.new(triangles).merged.area },
  "`Not`, 10 um" => -> { in_windows.call(points, 10, 0) { |a, b| a - b } },
  "`Sized`, 100 um" => -> { in_windows.call(few, 100, micron) { |a, _| a.sized(micron / 5) } },
  "`Or`, 400 um" => -> { in_windows.call(points.first(1), 400, 0) { |a, b| a + b } }, # the cut merges them
  "`Measure`, a layer" => lambda {
    store = RBA::DeepShapeStore.new
    RBA::Region.new(top.begin_shapes_rec(first), store).area * (layout.dbu**2)
  },
  "`Take`, the top cell" => lambda {
    other = RBA::Layout.new(true)
    other.dbu = layout.dbu
    cell = other.create_cell(top.name)
    cell.copy_tree(top)
    girth[cell.bbox]
  },
  "`AddBox`, `Move` and `Delete`" => lambda {
    step = RBA::Trans.new(1, 0)
    points.each { |p| draw[p].tap { |shape| shape.transform(step) }.delete }
    0
  },
  "`AddBox`, `Search` and `Delete`" => -> { some.sum { |p| draw[p].then { |shape| found[p].tap { shape.delete } } } },
  "`Snapshot`, `AddBox`, `Restore` and `Search`" => lambda {
    some.sum do |p|
      manager.transaction("draw")
      draw[p]
      manager.commit
      manager.undo
      found[p]
    end
  },
  "`Place`, `Search` and `Delete`" => lambda {
    next 0 if course["Cell"] == top.name

    some.sum do |p|
      placed = edited_top.insert(RBA::CellInstArray.new(edited.cell(course["Cell"]).cell_index, RBA::Trans.new(p.x, p.y)))
      found[p].tap { placed.delete }
    end
  }
}

clock = -> { Process.clock_gettime(Process::CLOCK_MONOTONIC) }
timings = given["calls"].to_h do |name|
  begun, runs = clock.call, []
  while clock.call - begun < 1 && (runs.size < given["runs"] || clock.call - begun < 0.05)
    start = clock.call
    sum = calls.fetch(name).call
    runs << { seconds: clock.call - start, sum: sum }
  end
  [name, runs.min_by { |run| run[:seconds] }]
end
File.write($answer, JSON.generate(calls: timings))
