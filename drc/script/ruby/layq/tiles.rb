# frozen_string_literal: true

module Layq
  # The tiles of a tiling processor along one axis, in micrometres.
  class TileAxis
    # @return [Float, nil]
    attr_accessor :size, :origin, :border
    # @return [Integer, nil]
    attr_accessor :count

    # @return [Boolean] whether the tiles lie where they do whatever the frame
    def fixed? = [size, origin, count].all?

    # @param low [Float] a side of the frame
    # @param high [Float] the other
    # @param unit [Float]
    # @return [Array<Numeric>] the number of tiles, where the first begins, and their size
    def over(low, high, unit)
      length = high - low + (2 * (border || 0))
      step = size ? snap(size, unit) : default_size(length, unit)
      raise "a tile cannot be #{size} um wide" if size && !step.positive?

      number = count || (size ? ((length / step) - 1e-10).ceil : 1)
      [number, snap(origin || ((low + high - (number * step)) / 2), unit), step]
    end

    private

    # @param length [Float]
    # @param unit [Float]
    # @return [Float]
    def default_size(length, unit) = count&.positive? ? unit * ((length / (unit * count)) - 1e-10).ceil : 0.0

    # @param length [Float]
    # @param unit [Float]
    # @return [Float]
    def snap(length, unit) = unit * ((length / unit) + 0.5 + 1e-10).floor
  end

  # A tiling processor's output that is no receiver of the script's. It gathers what the tiles give, and hands that on at the end.
  class TileCollector
    # @param type [Class, nil] of the only collections that it takes
    # @yieldparam shapes [Collection] all of one kind
    def initialize(type = nil, &deliver)
      @type = type
      @deliver = deliver
    end

    # @return [void]
    def begin(*) = @parts = []

    # @param args [Array] as for RBA::TileOutputReceiver#put
    # @return [void]
    def put(*args)
      _, _, tile, given, _, clip = args
      [given].flatten.compact.each do |one|
        shapes = one.is_a?(Collection) ? one.dup : collection_of(one)
        @parts << converted(clip && tile != RBA::Box.world ? clipped(shapes, tile) : shapes)
      end
    end

    # @param _success [Boolean]
    # @return [void]
    def finish(_success) = @parts.group_by(&:class).each_value { @deliver.call(joined(_1)) }

    private

    # @param shape [Object]
    # @return [Collection]
    def collection_of(shape) = (Collection.taking(shape) || Layq.unsupported("a #{shape.class} as the output of a tile, but to a receiver")).new(shape)

    # @param shapes [Collection]
    # @param tile [Box]
    # @return [Collection] edge pairs are not cut, so each tile that one touches gives it
    def clipped(shapes, tile) = shapes.is_a?(RBA::Edges) ? shapes & RBA::Region.new(tile) : shapes.narrowed(tile, :clip)

    # @param shapes [Collection]
    # @return [Collection]
    def converted(shapes)
      return shapes if @type.nil? || shapes.is_a?(@type)

      @type == RBA::Edges && shapes.is_a?(RBA::Region) ? @type.new(shapes) : Layq.unsupported("a #{shapes.class} as the output to a #{@type}")
    end

    # @param parts [Array<Collection>]
    # @return [Collection] made in halves, so that the graph stays shallow
    def joined(parts) = parts.one? ? parts[0] : parts.each_slice((parts.size + 1) / 2).map { joined(_1) }.reduce(:+)
  end
end
