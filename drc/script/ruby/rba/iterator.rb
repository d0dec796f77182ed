# frozen_string_literal: true

module RBA
  # The shapes of some layers in a cell and below it. It only says what a collection or a tiling processor is to read.
  class RecursiveShapeIterator
    include Layq::Partial

    # @return [Layout]
    attr_reader :layout
    # @return [Cell]
    attr_reader :top_cell

    # @param layout [Layout]
    # @param cell [Cell]
    # @param layers [Integer, Array<Integer>]
    # @param box [Layq::Box, nil] that the shapes must touch
    # @param overlapping [Boolean] whether they must reach into it
    def initialize(layout, cell, layers, box = nil, overlapping = false)
      Layq.unsupported("an iterator within a #{box.class}") unless box in nil | Layq::Box
      @layout = layout
      @top_cell = cell
      @layers = [layers].flatten
      @box = box && Box.new(box)
      @overlapping = overlapping
    end

    # @param form [:polygons, :edges, :labels]
    # @param unit [Float] micrometres in a unit of the result
    # @return [Layq::Collection]
    def read(form, unit = layout.dbu)
      source = Layq.run.open_source(top_cell, nil, main: false).global_transform(DCplxTrans.new(Layq.run.unit / unit))
      source = narrowed(source, Layq.run.unit * layout.dbu / unit) if @box
      @layers.map { source.public_send(form, layout.get_info(_1)).data }.reduce(:+) || source.public_send(form).data
    end

    private

    # @param source [DRC::DRCSource]
    # @param scale [Float] from the layout's units to the source's micrometres
    # @return [DRC::DRCSource]
    def narrowed(source, scale) = source.public_send(@overlapping ? :inplace_overlapping : :inplace_touching, @box.to_dtype(scale))
  end

  # The iterators of a cell.
  class Cell
    # @param layer [Integer]
    # @return [RecursiveShapeIterator]
    def begin_shapes_rec(layer) = RecursiveShapeIterator.new(layout, self, layer)

    { touching: false, overlapping: true }.each do |name, overlapping|
      define_method(:"begin_shapes_rec_#{name}") do |layer, box|
        RecursiveShapeIterator.new(layout, self, layer, box.is_a?(DBox) ? box.to_itype(layout.dbu) : box, overlapping)
      end
    end
  end

  # The same, for a cell or its index.
  class Layout
    ['', '_touching', '_overlapping'].each do |mode|
      define_method(:"begin_shapes#{mode}") { |top, *args| (top.is_a?(Cell) ? top : cell(top)).public_send(:"begin_shapes_rec#{mode}", *args) }
    end
  end
end
