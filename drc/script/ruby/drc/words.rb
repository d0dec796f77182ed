# frozen_string_literal: true

module Layq
  # An option of an operation, such as euclidian or angle_limit(45).
  class Word
    include Partial

    # @return [Symbol]
    attr_reader :name
    # @return [Array]
    attr_reader :args

    # @param name [Symbol]
    # @param args [Array]
    def initialize(name, *args)
      @name = name
      @args = args
    end

    # @param other [Word]
    # @return [Word] both options
    def +(other) = Word.new(:+, self, other)

    # @param other [Object]
    # @return [Boolean]
    def ==(other) = other.is_a?(Word) && name == other.name && args == other.args

    # @return [Hash] as value.go reads it
    def to_layq = { word: name, args: Host.encode(args) }
  end

  # Lets a value stand in comparisons, either way round and chained, as in 0.1 <= width < 0.2.
  module Bounded
    # What a comparison becomes when its sides are swapped.
    SWAPPED = { '<': :>, '<=': :>=, '>': :<, '>=': :<= }.freeze

    # The number's side of a comparison that begins with a number.
    Swapped = Struct.new(:number) do
      SWAPPED.each { |relation, swapped| define_method(relation) { |bounded| bounded.bounded(swapped, number) } }
    end

    %i[< <= > >= == !=].each do |relation|
      define_method(relation) { |limit| limit.is_a?(Numeric) ? bounded(relation, limit) : raise("#{relation} needs a number, not a #{limit.class}") }
    end

    # @param number [Numeric]
    # @return [Array]
    def coerce(number) = [Swapped.new(number), self]
  end
end

module DRC
  # One of euclidian, square and projection.
  class DRCMetrics < Layq::Word
    # @param metric [Layq::Word] a constant of RBA::Metrics
    def initialize(metric) = super(metric.name)

    # @return [Layq::Word]
    def value = Layq::Word.new(name)
  end

  # Which edges that touch are too close.
  class DRCZeroDistanceMode < Layq::Word
    # @param mode [Layq::Word] a constant of RBA::ZeroDistanceMode
    def initialize(mode) = super(mode.name)
  end

  # How long the projection of one edge on the other is: at least the first limit, and less than the second.
  class DRCProjectionLimits < Layq::Word
    include Layq::Bounded

    # @param limits [Array] a range, or its two ends, either of which may be nil
    def initialize(*limits)
      limits = [limits[0].begin, limits[0].end] if limits in [Range]
      super(:projection_limits, Layq.units(limits[0] || 0), limits[1]&.then { Layq.units(_1) })
    end

    # @return [Array] in database units
    def get_limits(_engine) = args.dup

    # @param relation [Symbol]
    # @param limit [Numeric]
    # @return [DRCProjectionLimits]
    def bounded(relation, limit)
      least, most = args
      at = Layq.units(limit)
      DRCProjectionLimits.new(*{ '<': [least, at], '<=': [least, at + 1], '>': [at + 1, most], '>=': [at, most], '==': [at, at + 1] }.fetch(relation))
    end
  end

  # The options of with_density that hold two numbers. Lengths are micrometres.
  { DRCTileSize: :tile_size, DRCTileStep: :tile_step, DRCTileOrigin: :tile_origin, DRCTileCount: :tile_count }.each do |type, word|
    const_set(type, Class.new(Layq::Word) do
      define_method(:initialize) { |x, y = x| super(word, *[x, y].map(&(word == :tile_count ? :to_i : :to_f))) }
      alias_method :get, :args
    end)
  end

  # The layer whose extent with_density covers.
  class DRCTileBoundary < Layq::Word
    # @param layer [DRCLayer]
    def initialize(layer) = super(:tile_boundary, layer)

    # @return [DRCLayer]
    def get = args[0]
  end

  # The functions for the options above. Every other option is a plain Layq::Word.
  module Words
    %i[Euclidian Square Projection].each { |name| define_method(name.downcase) { DRCMetrics.new(RBA::Metrics.const_get(name)) } }

    { tile_size: DRCTileSize, tile_step: DRCTileStep, tile_origin: DRCTileOrigin }.each do |name, type|
      define_method(name) { |*lengths| type.new(*lengths.map { Layq.micrometres(_1) }) }
    end

    { tile_count: DRCTileCount, tile_boundary: DRCTileBoundary, projection_limits: DRCProjectionLimits, projecting: DRCProjectionLimits }.each do |name, type|
      define_method(name) { |*args| type.new(*args) }
    end

    # These mark a formula for deep mode.
    %i[aniso scales aniso_and_scales].each { define_method(_1) { |formula| formula } }

    # @param keys [Array] of properties; or a layer, and then those
    # @return [Layq::Word, DRCLayer]
    def select_props(*keys) = keys[0].is_a?(DRCLayer) ? keys[0].select_props(*keys.drop(1)) : Layq::Word.new(:select_props, keys)
  end
end
