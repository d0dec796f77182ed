# What the scripts beside this one begin with.
source($input, 'top')
a, b, c = (1..3).map { polygons(_1, 0) }

# Logs each shape of each layer.
def show(layers)
  layers.each do |name, layer|
    puts "#{name}: #{layer.count}"
    layer.data.each { puts "#{name}: #{_1.to_s.sub(/ props=.*/, '').sub(/',[rm]\d+ /, "',")}" } # layq keeps no label's angle
  end
end

# Logs what each layer covers, however that is cut into shapes.
def cover(layers) = show(layers.transform_values { _1.data.is_a?(RBA::Region) ? _1.sized(0).merged.edges.merged : _1.merged })
