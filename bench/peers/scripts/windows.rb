# KLayout's side of the window race. It takes $input, $top, $windows and $answer.
require "json"

start = Time.now
layout = RBA::Layout.new(false) # not editable, which is quicker
layout.read($input)
top, layers = layout.cell($top), layout.layer_indexes

counts = File.readlines($windows).map do |line|
  shapes = RBA::RecursiveShapeIterator.new(layout, top, layers, RBA::Box.new(*line.split.map(&:to_i)), false)
  shapes.shape_flags = RBA::Shapes::SRegions # or labels would count
  RBA::Region.new(shapes).count # so that the loop over shapes stays in C++
end
File.write($answer, JSON.generate(seconds: Time.now - start, counts: counts))
