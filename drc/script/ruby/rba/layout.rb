# frozen_string_literal: true

module RBA
  # A layer's numbers, its name, or both.
  class LayerInfo
    include Layq::Partial

    # @return [Integer] -1 if there is only a name
    attr_accessor :layer, :datatype
    # @return [String]
    attr_accessor :name

    # @param args [Array] a name, or a number, a datatype and perhaps a name
    def initialize(*args)
      @layer, @datatype, @name = args.size > 1 ? [Integer(args[0]), Integer(args[1]), args[2].to_s] : [-1, -1, args[0].to_s]
    end

    # @param text [String] such as "68/20", "met1" or "met1 (68/20)"
    # @return [LayerInfo]
    def self.from_string(text)
      numbers = text.match(%r{\A\s*(?:(?<name>\S+)\s*\()?(?<layer>\d+)(?:/(?<datatype>\d+))?\)?\s*\z})
      numbers ? new(numbers[:layer].to_i, numbers[:datatype].to_i, numbers[:name]) : new(text)
    end

    # @return [Boolean]
    def is_named? = layer.negative? && !name.empty?

    # @param other [Object]
    # @return [Boolean]
    def ==(other) = other.is_a?(LayerInfo) && to_s == other.to_s
    alias eql? ==

    # @return [Integer]
    def hash = to_s.hash

    # @return [String]
    def to_s
      return name if layer.negative?

      name.empty? ? "#{layer}/#{datatype}" : "#{name} (#{layer}/#{datatype})"
    end
    alias inspect to_s
  end

  # A layout from a file, or an empty one. editing.rb adds to it.
  class Layout
    include Layq::Partial

    # @param _editable [Boolean]
    def initialize(_editable = true) = @layers = []

    # @param path [String]
    # @return [void]
    def read(path)
      Layq.unsupported('reading a file into a layout that is in use') if @id || @all_cells
      Layq.run.note_layout(adopt(Layq::Host.call(:open, Layq.run.readable(path))))
      self
    end

    # @param facts [Hash] as layouts.go gives them
    # @return [self]
    def adopt(facts)
      @id, @dbu, @tops = facts.values_at('id', 'unit', 'tops')
      @layers = facts['layers'].map { LayerInfo.new(*_1) }
      self
    end

    # @return [Integer] by which layq knows it
    def to_layq = @id || settle

    # @return [Integer] as #to_layq, with all cells and placements that the script has added
    def current = changes.empty? ? to_layq : settle

    # @return [Float]
    def dbu = @dbu || 0.001

    # @return [Array<Integer>]
    def layer_indexes = @layers.each_index.to_a
    alias layer_indices layer_indexes

    # @return [Array<LayerInfo>]
    def layer_infos = @layers.map(&:dup)

    # @return [Integer]
    def layers = @layers.size

    # @param index [Integer]
    # @return [LayerInfo]
    def get_info(index) = @layers.fetch(index).dup

    # @param spec [Array] a LayerInfo, or what makes one
    # @return [Integer, nil]
    def find_layer(*spec)
      wanted = info(spec)
      @layers.index { wanted.is_named? ? _1.name == wanted.name : _1.layer == wanted.layer && _1.datatype == wanted.datatype }
    end

    # @param spec [Array] as for #find_layer
    # @return [Integer] of an empty layer, if there was none
    def layer(*spec) = find_layer(*spec) || (@layers.push(info(spec)).size - 1)

    # @param key [String, Integer] a name or an index
    # @return [Cell, nil]
    def cell(key) = key.is_a?(Integer) ? known_cells.values[key] || all_cells.values[key] : known_cells[key] || all_cells[key]

    # @param name [String]
    # @return [Boolean]
    def has_cell?(name) = all_cells.key?(name)

    # @return [Integer]
    def cells = all_cells.size

    # @yieldparam cell [Cell]
    # @return [Enumerator, void]
    def each_cell(&) = all_cells.values.each(&)

    # @return [Array<Cell>]
    def top_cells = current.then { known_cells.values_at(*@tops) }

    # @return [Cell]
    def top_cell = cell(Layq::Host.call(:top, current, ''))

    private

    # @param spec [Array]
    # @return [LayerInfo]
    def info(spec) = spec[0].is_a?(LayerInfo) ? spec[0] : LayerInfo.new(*spec)

    # @return [Hash{String => Cell}]
    def all_cells = (current if changes.patterns?).then { known_cells }

    # @return [Hash{String => Cell}] without the fill patterns that wait, which become cells only if they fit somewhere
    def known_cells = @all_cells ||= add_cells({})

    # @param known [Hash{String => Cell}]
    # @return [Hash{String => Cell}] the same, with those that only layq knew of
    def add_cells(known) = known.tap { (@id ? Layq::Host.call(:cells, @id) : []).each { |name| known[name] ||= Cell.new(self, name, known.size) } }
  end

  # A cell of a Layout.
  class Cell
    include Layq::Partial

    # @return [Layout]
    attr_reader :layout
    # @return [String]
    attr_reader :name
    # @return [Integer]
    attr_reader :cell_index

    # @param layout [Layout]
    # @param name [String]
    # @param index [Integer]
    def initialize(layout, name, index)
      @layout = layout
      @name = name
      @cell_index = index
    end

    # @param layer [Integer, nil]
    # @return [Box]
    def bbox(layer = nil) = settled(layer).drawn_bbox(layer)

    # @param layer [Integer, nil]
    # @return [Box] without the changes that wait
    def drawn_bbox(layer = nil) = Box.new(*(layer ? facts['layers'][numbers(layer)]&.fetch('extent') : facts['extent']))

    # @param layer [Integer, nil]
    # @return [DBox]
    def dbbox(layer = nil) = bbox(layer).to_dtype(layout.dbu)

    # @return [Boolean]
    def is_top? = layout.top_cells.include?(self)

    # @param layer [Integer]
    # @return [RBA::Shapes] those of the cell itself
    def shapes(layer) = Shapes.new(self, layer)

    # @param layer [Integer]
    # @return [Array<Array>] the cell's own shapes, as layouts.go gives them
    def rows(layer)
      settled(layer)
      facts['layers'][numbers(layer)]&.fetch('own') ? Layq::Host.call(:own_shapes, layout.to_layq, name, numbers(layer)) : []
    end

    # @return [void]
    def forget_facts = @facts = nil

    private

    # @param layer [Integer, nil] nil for all
    # @return [self]
    def settled(layer)
      output = layer ? layout.outputs[layer] : layout.outputs.any?
      tap { output ? layout.settle : layout.current }
    end

    # @param layer [Integer]
    # @return [String]
    def numbers(layer) = layout.get_info(layer).then { "#{_1.layer}/#{_1.datatype}" }

    # @return [Hash]
    def facts = @facts ||= Layq::Host.call(:cell, layout.to_layq, name)
  end

  # One cell's own shapes on one layer.
  class Shapes
    include Layq::Partial
    include Enumerable

    # @param cell [Cell]
    # @param layer [Integer]
    def initialize(cell, layer)
      @cell = cell
      @layer = layer
    end

    # @yieldparam shape [Shape]
    # @return [Enumerator, void]
    def each = block_given? ? rows.each { yield Shape.new(_1, @cell.layout.dbu) } : to_enum

    # @return [Integer]
    def size = rows.size

    # @return [Boolean]
    def is_empty? = rows.empty?

    # @param shapes [Layq::Value, Layq::Collection]
    # @return [InsertedShape]
    def insert(shapes)
      layout = @cell.layout
      shapes = shapes.to_itype(layout.dbu) if shapes.is_a?(Layq::Value) && shapes.family == Layq::Real
      layout.draw(@cell.name, layout.get_info(@layer), shapes)
      @rows = nil
      InsertedShape.new
    end

    private

    # @return [Array<Array>]
    def rows = @rows ||= @cell.rows(@layer)
  end

  # A box, polygon, path or text of a Cell.
  class Shape
    include Layq::Partial

    # @param row [Array] its kind, its area, its coordinates, and a path's own coordinates or a text's string
    # @param unit [Float]
    def initialize(row, unit)
      @kind, @area, @coordinates, @more = row
      @unit = unit
    end

    # @return [Integer]
    attr_reader :area

    %w[box polygon path text edge].each { |kind| define_method(:"is_#{kind}?") { @kind == kind } }
    %i[box polygon path text bbox].each { |form| define_method(:"d#{form}") { public_send(form)&.to_dtype(@unit) } }

    # @return [Boolean]
    def is_valid? = true

    # @return [Boolean]
    def is_null? = false

    # @return [Float]
    def darea = area * @unit * @unit

    # @return [Box, nil]
    def box = (Box.new(*@coordinates) if is_box?)

    # @return [Polygon, nil]
    def polygon = is_box? ? Polygon.new(box) : (Layq::Shapes.polygon([@coordinates]) unless is_text?)

    # @return [Path, nil]
    def path = (Path.new(Layq::Shapes.points(spine.drop(4)), *spine.first(3), spine[3] == 1) if is_path?)

    # @return [Text, nil]
    def text = (Text.new(@more, *@coordinates) if is_text?)

    # @return [String]
    def text_string = text.string

    # @return [Box]
    def bbox = (text || polygon).bbox

    # @yieldparam point [Point] of a path
    # @return [Enumerator, void]
    def each_point(&) = path.each_point(&)

    private

    # @return [Array<Integer>]
    def spine = @more || Layq.unsupported('the points of a path in a saved index')
  end
end
