# frozen_string_literal: true

module DRC
  # Where layers are read from: a cell of a layout, perhaps only some of the cells in it, and only within a box.
  class DRCSource
    include Layq::Partial

    # @return [RBA::Layout]
    attr_reader :layout
    # @return [String]
    attr_reader :cell_name
    # @return [String, nil]
    attr_reader :path, :folder
    # @return [RBA::DCplxTrans]
    attr_reader :global_transformation

    # @param engine [DRCEngine]
    # @param layout [RBA::Layout]
    # @param cell_name [String]
    # @param path [String, nil]
    def initialize(engine, layout, cell_name, path = nil)
      @engine = engine
      @layout = layout
      @cell_name = cell_name
      @path = path
      @folder = path && File.dirname(File.absolute_path(path))
      @selection = []
      @global_transformation = RBA::DCplxTrans.new
    end

    # @return [RBA::Cell]
    def cell_obj = layout.cell(cell_name)

    # @return [Array<RBA::LayerInfo>]
    def layers = layout.layer_infos

    # @param name [String]
    # @return [self]
    def inplace_cell(name) = tap { @cell_name = Layq::Host.call(:top, layout.current, name.to_s) }

    # @param patterns [Array<String>]
    # @return [self]
    def inplace_select(*patterns) = tap { @selection += patterns.map(&:to_s) }

    # @param steps [Array] transforms and vectors, applied from the first to the last
    # @return [self]
    def inplace_global_transform(*steps)
      tap { @global_transformation = steps.reduce(RBA::DCplxTrans.new) { |so_far, step| RBA::DCplxTrans.new(step) * so_far } }
    end

    %i[clip touching overlapping].each do |mode|
      define_method(:"inplace_#{mode}") do |*box|
        @mode = mode
        @box = box.empty? ? nil : RBA::DBox.new(*box)
        self
      end
    end

    %i[cell select global_transform clip touching overlapping].each do |name|
      define_method(name) do |*args|
        # KLayout drops the transform here, which its manual does not say and a later release may mend.
        Layq.unsupported("#{name} on a source with a global transform") unless name == :global_transform || global_transformation.is_unity?
        dup.public_send(:"inplace_#{name}", *args)
      end
    end

    %i[input polygons labels edges].each do |form|
      define_method(form) do |*args|
        options, spec = args.partition { _1.is_a?(Layq::Word) }
        wanted = filters(spec)
        layout.settle if changed?(wanted)
        from = to_layq
        options = Layq::Host.encode(options)
        layer(:input, [from, form, wanted, options], [from, form, options])
      end
    end

    # No layout file holds edge pairs.
    # @return [DRCLayer] an empty one
    def edge_pairs(*) = layout.outputs.any? ? Layq.unsupported('edge_pairs after output into the source') : DRCLayer.new(@engine, RBA::EdgePairs.new)

    # @return [DRCLayer] an empty one
    def make_layer = input

    # @param cells [String, nil] a glob
    # @return [DRCLayer] the box around the source, or around each copy of those cells
    def extent(cells = nil)
      layout.settle if !layout.changes.empty? || (layout.outputs.any? && (cells || !extent_stays?))
      layer(:extent, [to_layq, cells])
    end

    # @return [Hash] as sources.go reads it
    def to_layq
      { layout: layout.to_layq, cell: cell_name, selection: @selection, transform: global_transformation.fields,
        mode: (@mode if @box), box: @box&.to_itype(Layq.run.unit)&.coordinates, written: }
    end

    private

    # @param filters [Array<String>]
    # @return [Boolean] whether the changes that wait may bear on those layers of this cell
    def changed?(filters)
      changes = layout.changes
      return false if changes.empty?

      changes.creates?(cell_name) || filters.any? { !_1.match?(%r{\A\d+/\d+\z}) || changes.touch?(_1.split('/').map(&:to_i)) }
    end

    # @return [Array<Hash>] the layers that were output into the layout, as written.go reads them
    def written
      whole = !@box && @selection.empty? && global_transformation.is_unity?
      layout.outputs.map do |index, outputs|
        info = layout.get_info(index)
        { layer: ([info.layer, info.datatype] unless info.is_named?), name: info.name, shapes: outputs.map { _1.last.reference },
          whole: whole && layout.dbu == Layq.run.unit && outputs.all? { _1.first == cell_name } }
      end
    end

    # @return [Boolean] whether all that was output into the layout lies on new layers, and within the cell's extent
    def extent_stays?
      box = cell_obj.drawn_bbox
      layout.outputs.all? { |index, outputs| cell_obj.drawn_bbox(index).empty? && outputs.all? { box + _1.last.bbox == box } }
    end

    # @param request [Symbol]
    # @param args [Array]
    # @param signature [Array, nil] as for Layq::Host.make
    # @return [DRCLayer]
    def layer(request, args, signature = nil)
      Layq.run.unit
      DRCLayer.new(@engine, Layq::Collection.make(request, args, signature))
    end

    # @param spec [Array] a number and perhaps a datatype, a LayerInfo, or filters such as "68/0-4,6"
    # @return [Array<String>] filters
    def filters(spec)
      case spec
      in [Integer] | [Integer, Integer | nil] then ["#{spec[0]}/#{spec[1] || 0}"]
      in [RBA::LayerInfo => info] if info.to_s.empty? then []
      in [RBA::LayerInfo => info] then [info.is_named? ? Layq::Text.quote(info.name) : "#{info.layer}/#{info.datatype}"]
      else
        texts, others = spec.partition { _1.is_a?(String) }
        Layq.unsupported("a layer given as #{spec.map(&:inspect).join(', ')}") unless others.all? { texts.include?(_1.to_s) }
        texts
      end
    end
  end
end
