# frozen_string_literal: true

module DRC
  # A layer of polygons, edges, edge pairs or labels. Lengths are in micrometres.
  # The methods of the table of operations are added by DRC.define_operations.
  class DRCLayer
    include Layq::Helpers

    # @return [Layq::Collection]
    attr_writer :data

    # @param engine [DRCEngine]
    # @param data [Layq::Collection]
    def initialize(engine, data)
      @engine = engine
      @data = data
    end

    # @return [Layq::Collection]
    def data = @data || raise("this layer was given up with 'forget'")

    # @return [nil]
    def forget = @data = nil

    # @return [DRCLayer]
    def dup = DRCLayer.new(@engine, data.dup)

    # @param args [Array] where to, as the channel takes it; and perhaps another channel than the default
    # @return [void]
    def output(*args)
      channels, spec = args.partition { _1.is_a?(OutputChannel) }
      (channels.last || Layq.run.default_channel).add(data, spec)
      data
    end

    { polygons?: RBA::Region, edges?: RBA::Edges, edge_pairs?: RBA::EdgePairs, texts?: RBA::Texts }.each do |name, type|
      define_method(name) { data.is_a?(type) }
      define_method(:"requires_#{name == :polygons? ? 'region' : name[..-2]}") { |*| data.is_a?(type) || raise("this needs a layer of #{type::KIND}") }
    end

    %i[count hier_count is_empty? is_merged? is_box? is_deep?].each { |question| define_method(question) { data.public_send(question) } }

    { raw: [:merged_semantics=, false], clean: [:merged_semantics=, true], strict: [:strict_handling=, true], non_strict: [:strict_handling=, false],
      flatten: [:flatten] }.each do |name, call|
      define_method(name) { tap { data.public_send(*call) } }
    end

    # @return [Boolean]
    def is_clean? = data.merged_semantics?

    # @return [Boolean]
    def is_raw? = !data.merged_semantics?

    # @return [Boolean]
    def is_strict? = data.strict_handling?
    alias strict? is_strict?

    # @return [Float]
    def area = polygons? ? data.area * Layq.run.unit * Layq.run.unit : raise('area needs a layer of polygons')

    # @return [Float]
    def perimeter = polygons? ? data.perimeter * Layq.run.unit : raise('perimeter needs a layer of polygons')

    # @return [Float]
    def length = edges? ? data.length * Layq.run.unit : raise('length needs a layer of edges')

    # @return [RBA::DBox]
    def bbox = data.bbox.to_dtype(Layq.run.unit)

    # @param shapes [Array<Layq::Value>]
    # @return [self]
    def insert(*shapes) = tap { data.insert(Layq.whole(shapes)) }

    # @yieldparam shape [Layq::Value]
    # @return [void]
    def each = data.each_merged { yield _1.to_dtype(Layq.run.unit) }

    # @yieldparam shape [Layq::Value]
    # @return [DRCLayer] the shapes for which the block holds
    def select(&block)
      form = polygons? && Layq::Blocks.placeless?(block) ? :alike : :merged
      DRCLayer.new(@engine, data.where(form) { yield _1.to_dtype(Layq.run.unit) })
    end

    { collect: nil, collect_to_region: RBA::Region, collect_to_edges: RBA::Edges, collect_to_edge_pairs: RBA::EdgePairs }.each do |name, type|
      define_method(name) do |&block|
        result = (type || data.class).new
        data.each_merged { |shape| result.insert(Layq.whole([block.call(shape.to_dtype(Layq.run.unit))].flatten.select(&:itself))) }
        DRCLayer.new(@engine, result)
      end
    end

    # @param args [Array] perhaps a netter, a pattern of names, and prop(key)
    # @return [DRCLayer]
    def nets(*args)
      netters, others = args.partition { _1.is_a?(DRCNetter) }
      DRCLayer.new(@engine, (netters.last || Layq.run.netter).nets_of(self, others))
    end

    # A step may be a point in micrometres. As in KLayout, any vector is in database units.
    %i[move moved].each do |name|
      define_method(name) do |*step|
        step = step[0].is_a?(RBA::DPoint) ? [step[0].x, step[0].y] : [step[0].x.round, step[0].y.round] if step in [Layq::Value]
        data.apply(name, *step).then { _1.equal?(data) ? self : DRCLayer.new(@engine, _1) }
      end
    end

    # @param args [Array] the least number of shapes that overlap, perhaps after the minimum coherence
    # @return [DRCLayer]
    def merged(*args) = DRCLayer.new(@engine, (args in [true | false, Integer]) ? data.merged(*args) : data.apply(:merged, *args))

    # @param args [Array] as for #merged
    # @return [self]
    def merge(*args) = tap { (args in [true | false, Integer]) ? data.merge(*args) : data.apply(:merge, *args) }

    # @param keys [Array]
    # @return [DRCLayer]
    def select_props(*keys) = DRCLayer.new(@engine, data.apply(:select_props, keys))

    # @return [Hash]
    def to_layq = data.to_layq

    # @return [String]
    def inspect = "a layer of #{@data ? @data.class::KIND : 'nothing'}"
    alias to_s inspect
  end
end
