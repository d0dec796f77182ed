# frozen_string_literal: true

module RBA
  # What a script derives from, to take the results of tiles. Its methods are called in the script's own thread, tile after tile.
  class TileOutputReceiver
    include Layq::Partial

    # @return [TilingProcessor, nil]
    attr_accessor :processor

    # Takes the numbers of columns and rows, the first tile's corner, the tiles' width and height, and the frame.
    # @return [void]
    def begin(*) = nil

    # Takes a tile's column, row and box, what its script gave, the database unit, and whether to clip.
    # @return [void]
    def put(*) = nil

    # @param _success [Boolean]
    # @return [void]
    def finish(_success) = nil
  end

  # Runs expressions on each tile of a grid. Their collections are layers like any others, so the engine computes them on its
  # own threads and in its own tiles, once something is asked of them.
  class TilingProcessor
    include Layq::Partial

    # @return [Integer] which changes nothing
    attr_accessor :threads
    # @return [Boolean] whether layouts are scaled to the processor's database unit
    attr_writer :scale_to_dbu
    # @return [Float]
    attr_writer :dbu

    def initialize
      @axes = Array.new(2) { Layq::TileAxis.new }
      @inputs = {}
      @variables = {}
      @receivers = []
      @scripts = []
      @threads = 0
      @scale_to_dbu = true
    end

    # @return [Float] unless it was set, that of the first input, if that is a layout
    def dbu = @dbu || @first_dbu || 0.001

    # @return [Boolean]
    def scale_to_dbu? = @scale_to_dbu ? true : false

    # @param box [Layq::Box] in micrometres
    def frame=(box)
      @frame = box.empty? ? nil : DBox.new(box)
    end

    { tile_size: :size=, tile_origin: :origin=, tile_border: :border=, tiles: :count= }.each do |name, setter|
      define_method(name) { |x, y| @axes.zip([x, y]) { |axis, value| axis.public_send(setter, name == :tiles ? value.to_i : Float(value)) } }
    end

    # @param name [String]
    # @param value [Object]
    # @return [void]
    def var(name, value) = @variables[name.to_s] = value

    # @param script [String]
    # @return [void]
    def queue(script) = @scripts << Layq::Expression.new(script.to_s)

    # @param name [String]
    # @param args [Array] a collection, an iterator, or a layout with a cell's index and a layer; and perhaps a transform
    # @return [void]
    def input(name, *args)
      transform = args.pop if args.last.is_a?(Layq::Transform)
      from =
        case args
        in [Layq::Collection | RecursiveShapeIterator] then args[0].dup
        in [Layout => layout, Integer => cell, Integer | LayerInfo => layer] then layout.begin_shapes(cell, index_of(layout, layer))
        else Layq.unsupported("#{self.class}#input with these arguments")
        end
      @first_dbu = from.layout.dbu if @inputs.empty? && from.is_a?(RecursiveShapeIterator)
      @inputs[name.to_s] = [from, transform]
    end

    # @param name [String]
    # @param args [Array] a receiver; a collection; a layout with a cell's index and a layer; or a report with a cell's and a category's id
    # @return [void]
    def output(name, *args)
      var(name, @receivers.size)
      @receivers << receiver_for(args)
    end

    # @param _description [String]
    # @return [void]
    def execute(_description)
      layers = @inputs.transform_values { layer_of(*_1) }
      frame = @frame || layers.values.sum(Box.new, &:bbox).to_dtype(dbu)
      return if frame.empty? && !@axes.all?(&:fixed?)

      success = false
      each_tile(frame) { |column, row, tile| run(column, row, tile, layers) }
      success = true
    ensure
      @receivers.each { _1.finish(success) } if @begun
      @begun = false
    end

    private

    # @param layout [Layout]
    # @param layer [Integer, LayerInfo]
    # @return [Integer, Array] no layers, if the layout lacks it
    def index_of(layout, layer) = layer.is_a?(Integer) ? layer : layout.find_layer(layer) || []

    # @param args [Array] as for #output
    # @return [TileOutputReceiver, Layq::TileCollector]
    def receiver_for(args)
      case args
      in [TileOutputReceiver => receiver] then receiver.tap { _1.processor = self }
      in [Layq::Collection => into] then Layq::TileCollector.new(into.class) { into.insert(_1) }
      in [ReportDatabase => report, Integer => cell, Integer => category]
        Layq::TileCollector.new { report.create_items(cell, category, CplxTrans.new(dbu), _1) }
      in [Layout => layout, Integer => cell, Integer | LayerInfo => layer]
        collector_for(layout.cell(cell), layer.is_a?(Integer) ? layer : layout.layer(layer))
      else Layq.unsupported("#{self.class}#output with these arguments")
      end
    end

    # @param cell [Cell]
    # @param layer [Integer]
    # @return [Layq::TileCollector]
    def collector_for(cell, layer)
      layout = cell.layout
      Layq.unsupported('the output of tiles to a layer that has shapes') unless layout.top_cells.all? { _1.drawn_bbox(layer).empty? }
      Layq::TileCollector.new { layout.add_output(layout.get_info(layer), cell.name, _1.transformed(ICplxTrans.new(dbu / Layq.run.unit))) }
    end

    # @param from [Layq::Collection, RecursiveShapeIterator]
    # @param transform [Layq::Transform, nil]
    # @return [Layq::Collection]
    def layer_of(from, transform)
      layer = from
      layer = from.read(:polygons, scale_to_dbu? ? dbu : from.layout.dbu) if from.is_a?(RecursiveShapeIterator)
      transform ? layer.transformed(transform).tap { _1.merged_semantics = layer.merged_semantics? } : layer
    end

    # Tells the receivers of the grid, and then visits it. A lone tile with no frame of the script's is the whole plane.
    # @param frame [DBox]
    # @yieldparam tile [DBox, nil] after its column and row
    # @return [void]
    def each_tile(frame)
      (columns, left, width), (rows, bottom, height) =
        @axes.zip(frame.p1.coordinates, frame.p2.coordinates).map { |axis, low, high| axis.over(low, high, dbu) }
      whole = columns <= 1 && rows <= 1 && !@frame
      @begun = true
      @receivers.each { _1.begin(*(whole ? [0, 0, DPoint.new] : [columns, rows, DPoint.new(left, bottom)]), width, height, frame) }
      return yield(0, 0, nil) if whole

      first = DBox.new(left, bottom, left + width, bottom + height)
      columns.times { |column| rows.times { |row| yield(column, row, first.moved(column * width, row * height)) } }
    end

    # @yieldreturn [Object] the value of a variable, which a script may never read
    # @return [Proc]
    def once
      value = nil
      -> { value ||= yield }
    end

    # @param column [Integer]
    # @param row [Integer]
    # @param tile [DBox, nil]
    # @param layers [Hash{String => Layq::Collection}]
    # @return [void]
    def run(column, row, tile, layers)
      box = tile ? tile.to_itype(dbu) : Box.world
      reach = tile&.enlarged(*@axes.map { _1.border || 0 })&.to_itype(dbu)
      functions = { '_rec' => ->(number) { @receivers.fetch(number) },
                    '_output' => ->(number, what, clip = true) { @receivers.fetch(number).put(column, row, box, what, dbu, clip).then { nil } } }
      @scripts.each do |script|
        given = { '_dbu' => dbu, '_tile' => tile && Region.new(box), '_frame' => Region.new(@frame&.to_itype(dbu)) }
        inputs = layers.transform_values { |layer| once { reach ? layer.narrowed(reach, :touching) : layer.dup } }
        script.value(@variables.merge(functions, given, inputs))
      end
    end
  end
end
