# frozen_string_literal: true

module Layq
  # The data of a layer: RBA::Region, Edges, EdgePairs or Texts. It is a handle to a node of layq's graph, with flags that
  # go to layq only when the node is next used. Inserted shapes wait here until then too. Lengths are in database units.
  module Collection
    # @param request [Symbol]
    # @param args [Array]
    # @param signature [Array, nil] as for Host.make
    # @return [Collection, Array<Collection>] what the request makes
    def self.make(request, args, signature = nil)
      number, kinds = Host.make(request, args, signature)
      made = kinds.each_with_index.map { |kind, i| of_kind(kind.delete_prefix('raw ')).allocate.assign(number + i, kind.start_with?('raw '), false) }
      made.size == 1 ? made[0] : made
    end

    # @param kind [String]
    # @return [Class]
    def self.of_kind(kind) = (@types ||= [RBA::Region, RBA::Edges, RBA::EdgePairs, RBA::Texts].to_h { [_1::KIND, _1] }).fetch(kind)

    # @param shape [Object]
    # @return [Class, nil] of the collections that take it
    def self.taking(shape)
      case shape
      when Box, Polygon, Path then RBA::Region
      when Edge then RBA::Edges
      when EdgePair then RBA::EdgePairs
      when Text then RBA::Texts
      end
    end

    # @param shapes [Value, Array<Value>, Collection, RBA::RecursiveShapeIterator, nil]
    # @param more [Array]
    def initialize(shapes = nil, *more)
      Layq.unsupported("#{self.class}.new with #{more.size + 1} arguments") unless more.empty?
      assign(nil, false, false)
      insert(shapes) if shapes
    end

    # @param node [Integer, nil] nil for no shapes
    # @param raw [Boolean]
    # @param min_coherence [Boolean]
    # @return [self]
    def assign(node, raw, min_coherence)
      @node = node
      @raw = raw
      @min_coherence = min_coherence
      @inserted = nil
      self
    end

    # @return [Array] as nodes.go reads it
    def reference
      Layq.run.unit
      @node, = Host.make(:insert, [@node && { layer: [@node] }, self.class::KIND, @inserted || []], [:insert, self.class]) if @inserted || !@node
      @inserted = nil
      [@node, @raw, @min_coherence, @copy_id.to_i]
    end

    # @return [Integer] which stays the same until the shapes change
    def node = reference[0]

    # @return [Hash]
    def to_layq = { layer: reference, kind: self.class::KIND }

    # Applies an operation of the table.
    # @param name [Symbol]
    # @param args [Array] as a script gives them to a layer's method
    # @return [Collection, Array<Collection>]
    def apply(name, *args)
      return dup if @raw && !strict_handling? && BOOLEANS.include?(name) && (args in [other]) && other.is_empty?

      values = Host.encode(args)
      # Of a layer only the kind bears on an error.
      signature = values.map { _1.is_a?(Hash) ? _1.fetch(:kind, _1) : _1 }.push(name, self.class, @raw)
      result = Collection.make(:apply, [to_layq, name, values], signature)
      IN_PLACE.key?(name) ? take(result) : result
    end

    # With no shapes to add or take away, these leave a raw layer as it is, unless its handling is strict.
    BOOLEANS = %i[| - ^ or not xor].freeze
    # What an iterator reads, by the kind that takes it.
    FORMS = { 'polygons' => :polygons, 'edges' => :edges, 'labels' => :labels }.freeze

    # @param shapes [Value, Array<Value>, Collection, RBA::RecursiveShapeIterator]
    # @return [self]
    def insert(shapes)
      case shapes
      when Array then shapes.each { insert(_1) }
      when self.class then take(apply(:join, shapes))
      when RBA::RecursiveShapeIterator then insert(shapes.read(FORMS.fetch(self.class::KIND) { Layq.unsupported("an iterator of #{_1}") }))
      when RBA::Region then insert(shapes.dup.tap { _1.merged_semantics = false }.apply(:edges))
      when Value then (@inserted ||= []).concat(Shapes.rows(self.class::KIND, shapes.in_family(Whole)))
      else Layq.unsupported("a #{shapes.class} in a #{self.class}")
      end
      self
    end

    # @param box [Box]
    # @param mode [:touching, :clip] as for a source
    # @return [Collection] with the same flags
    def narrowed(box, mode)
      Collection.make(:narrow, [to_layq, box.coordinates, mode], [:narrow, self.class]).then { _1.assign(_1.node, @raw, @min_coherence) }
    end

    # @return [self]
    def clear = assign(nil, @raw, @min_coherence)

    # @return [Boolean]
    def merged_semantics? = !@raw

    # @param on [Boolean]
    def merged_semantics=(on)
      @raw = !on
    end

    # @return [Boolean]
    def min_coherence? = @min_coherence

    # @param on [Boolean]
    def min_coherence=(on)
      @min_coherence = on ? true : false
    end

    # @return [Boolean]
    def strict_handling? = @strict ? true : false

    # @param on [Boolean]
    def strict_handling=(on)
      @strict = on
    end

    %i[count hier_count is_empty? is_merged? is_box?].each { |question| define_method(question) { ask(question) } }

    # @return [Boolean]
    def is_deep? = false

    # @return [self]
    def flatten = take(Collection.make(:insert, [to_layq, self.class::KIND, []], [:flatten, self.class]))

    # @return [RBA::Box]
    def bbox = RBA::Box.new(*ask(:bbox))

    # @yieldparam shape [Value] as it stands, not merged
    # @return [Enumerator, self]
    def each(&block) = block ? tap { shapes(:drawn).each(&block) } : to_enum

    # @yieldparam shape [Value] merged, unless the collection is raw
    # @return [Enumerator, self]
    def each_merged(&block) = block ? tap { shapes(:merged).each(&block) } : to_enum(:each_merged)

    # @param index [Integer]
    # @return [Value, nil]
    def [](index) = (shapes(:drawn)[index] unless index.negative?)

    # @param form [:merged, :alike] the latter to ask only once for shapes that differ only in their place
    # @yieldparam shape [Value] as for #each_merged
    # @return [Collection] the shapes for which the block holds, with their properties
    def where(form = :merged, &) = Collection.make(:pick, [to_layq, form, shapes(form).map(&).map { _1 ? true : false }], [:pick, self.class])

    # @param most [Integer]
    # @return [String]
    def to_s(most = 10) = shapes(:drawn).then { _1.first(most).join(';') + (_1.size > most ? '...' : '') }

    private

    # @param other [Collection]
    # @return [void]
    def initialize_copy(other)
      super
      @inserted = @inserted.dup
      @copy_id = object_id
    end

    # @param result [Collection]
    # @return [self] with the shapes of result, and its own flags
    def take(result) = assign(result.node, @raw, @min_coherence)

    # @param question [Symbol]
    # @return [Object]
    def ask(question) = Host.call(:ask, to_layq, question)

    # @param form [:drawn, :merged, :alike]
    # @return [Array<Value>]
    def shapes(form) = Host.call(:shapes, to_layq, form).map { Shapes.read(self.class::KIND, _1) }
  end
end
