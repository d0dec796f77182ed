# frozen_string_literal: true

module RBA
  # What adds to a layout. Changes wait in Ruby until the layout is written, or until the script looks at what they bear on.
  class Layout
    # @return [Layq::Changes] those that wait
    def changes = @changes ||= Layq::Changes.new

    # @return [Hash{Integer => Array<Array>}] by layer: the cell's name and the shapes of each output into this layout that waits
    def outputs = @outputs ||= {}

    # The first output to a layer takes the place of its shapes, unless fill has gone there before.
    # @param info [LayerInfo]
    # @param cell [String]
    # @param data [Layq::Collection]
    # @return [void]
    def add_output(info, cell, data)
      return draw(cell, info, data) if @begun&.include?(layer(info))

      settle if changes.touch?([info.layer, info.datatype])
      (outputs[layer(info)] ||= []) << [cell, data]
    end

    # @param cell [String]
    # @param info [LayerInfo]
    # @param shapes [Layq::Value, Layq::Collection]
    # @return [void]
    def draw(cell, info, shapes)
      settle if outputs.key?(layer(info))
      changes.draw(cell, info, shapes)
    end

    # @param cell [String]
    # @param pattern [DRC::DRCFillCell]
    # @param fill [Layq::Fill]
    # @return [void]
    def add_fill(cell, pattern, fill)
      layers = pattern.drawn.map { layer(_1.first) }
      settle if layers.any? { outputs.key?(_1) }
      @begun = [*@begun] | layers
      changes.fill_with(cell, pattern, fill) { known_cells.key?(_1) }
    end

    # Has layq make the layout with all that waits. Layers that were read before stay as they are.
    # @return [Integer] by which layq knows the result
    def settle
      return @id if @id && changes.empty? && outputs.empty?

      take_outputs
      Layq.run.note_layout(self)
      Layq.unsupported("a change to a layout whose database unit is not the run's") unless Layq.run.unit == dbu
      known_cells.each_value(&:forget_facts)
      @id, @tops = Layq::Host.call(:edit, @id, changes.to_layq).values_at('id', 'tops')
      @changes = nil
      add_cells(known_cells)
      @id
    end

    # @param name [String]
    # @return [Cell] whose name has a number after it, if it was taken
    def create_cell(name)
      name = changes.create(name.to_str) { has_cell?(_1) }
      known_cells[name] = Cell.new(self, name, cells)
    end

    # @param name [String]
    # @return [Integer]
    def add_cell(name) = create_cell(name).cell_index

    # @param info [LayerInfo]
    # @return [Integer]
    def insert_layer(info)
      Layq.unsupported("a second layer #{info}") if info != LayerInfo.new && find_layer(info)
      @layers.push(info.dup).size - 1
    end

    # @param unit [Float]
    def dbu=(unit)
      Layq.unsupported('a change of the database unit of a layout that is in use') if @id && (unit - dbu).abs > 1e-12
      @dbu = Float(unit) unless @id
    end

    # These only save KLayout time.
    %i[start_changes end_changes update].each { define_method(_1) { nil } }

    # @param path [String]
    # @return [self]
    def write(path)
      whole = File.absolute_path(path)
      Layq::Host.call(:claim, whole, true)
      Layq.run.wrote_layout = true
      tap { Layq::Host.call(:write, settle, whole) }
    end

    private

    # @return [void]
    def take_outputs
      outputs.each do |index, parts|
        changes.clear(get_info(index))
        parts.each { |cell, data| changes.draw(cell, get_info(index), data) }
      end
      @begun = [*@begun, *outputs.keys]
      outputs.clear
    end
  end

  # What adds to a cell.
  class Cell
    # @param array [CellInstArray, DCellInstArray]
    # @return [Instance]
    def insert(array)
      layout.changes.place(name, name_of(array.cell_index), array.fields(layout.dbu))
      Instance.new
    end

    # Places a cell wherever its footprint fits in a region.
    # @param region [Region]
    # @param child [Integer] the cell's index
    # @param box [Box] its footprint
    # @param args [Array] perhaps two steps; and then as for #fill_from
    # @return [void]
    def fill_region(region, child, box, *args)
      steps = (args in [Layq::Pair, Layq::Pair, *]) ? args.shift(2) : []
      fill_from(Layq::Fill.new(region, Box.new(box), *steps), child, *args)
    end

    # The same, again and again in what is left.
    # @param region [Region]
    # @param child [Integer]
    # @param box [Box]
    # @param args [Array] two steps; and perhaps the distance between rounds, and a region to take what stays empty
    # @return [void]
    def fill_region_multi(region, child, box, *args)
      column, row, margin, remaining, *more = args
      refuse_glue(*more)
      fill = Layq::Fill.new(region, Box.new(box), column, row).repeated(Vector.new(*margin))
      layout.changes.fill(name, name_of(child), fill)
      keep_remains(region, [[remaining, fill.left(Vector.new(*margin))]])
    end

    private

    # @param index [Integer]
    # @return [String]
    def name_of(index) = layout.cell(index)&.name || raise("there is no cell with the index #{index}")

    # @param box [Box, nil]
    # @return [void]
    def refuse_glue(box = nil) = box.nil? || box.empty? || Layq.unsupported('a fill with a glue box')

    # @param fill [Layq::Fill]
    # @param child [Integer]
    # @param origin [Point, nil] nil to choose one for each polygon
    # @param args [Array] a region to take what is left of the polygons that got fill, the distance that this keeps from the fill,
    #   and a region to take the other polygons
    # @return [void]
    def fill_from(fill, child, origin = Point.new, *args)
      parts, margin, polygons, *more = args
      refuse_glue(*more)
      fill.from(origin && Point.new(origin))
      layout.changes.fill(name, name_of(child), fill)
      return unless parts || polygons

      filled, unfilled = fill.room.split_overlapping(fill.footprints)
      keep_remains(fill.given, [[parts, fill.left(Vector.new(*margin), filled)], [polygons, unfilled]])
    end

    # @param given [Region] that was filled. If it is to take any remains, they replace its polygons
    # @param remains [Array<Array>] each a region or nil, and what it takes
    # @return [nil]
    def keep_remains(given, remains)
      given.clear if remains.any? { |into, _| into.equal?(given) }
      remains.each { |into, shapes| into&.insert(shapes) }
      nil
    end
  end

  # A placed cell, of which a script can ask nothing.
  class Instance
    include Layq::Partial
  end

  # A shape that a script has inserted, of which it can ask nothing.
  class InsertedShape
    include Layq::Partial
  end

  # One copy of a cell, or an array of them, in database units.
  class CellInstArray
    include Layq::Partial

    # @return [Integer]
    attr_reader :cell_index

    # @param cell [Cell, Integer]
    # @param place [Layq::Transform, Layq::Pair]
    # @param array [Array] nothing; or two steps, and the number of copies along each
    def initialize(cell, place, *array)
      Layq.unsupported("#{self.class}.new with these arguments") unless array in [] | [Layq::Pair, Layq::Pair, Integer, Integer]
      @cell_index = cell.is_a?(Cell) ? cell.cell_index : Integer(cell)
      @parts = DCplxTrans.new(place).parts
      @steps = array.first(2).map(&:coordinates)
      @counts = array.empty? ? [1, 1] : array.last(2).map { [_1, 1].max }
    end

    # @param unit [Float] the layout's
    # @return [Hash] as edit.go reads a placement
    def fields(unit)
      magnification, degrees, mirror, *at = @parts
      at, *steps = [at, *@steps].map { |pair| pair.map { (_1 / scale(unit)).round } }
      { magnification:, degrees:, mirror:, at:, steps:, counts: @counts }
    end

    private

    # @param _unit [Float]
    # @return [Float] a database unit, in this class's lengths
    def scale(_unit) = 1.0
  end

  # The same in micrometres.
  class DCellInstArray < CellInstArray
    private

    # @param unit [Float]
    # @return [Float]
    def scale(unit) = unit
  end
end
