# frozen_string_literal: true

module RBA
  # One violation in a report, with its shapes and remarks.
  class RdbItem
    include Layq::Partial

    # @return [String]
    attr_accessor :comment

    # @param cell [RdbCell]
    # @param category [RdbCategory]
    def initialize(cell, category)
      @cell = cell
      @category = category
      @values = []
      @tags = []
      @comment = ''
      @visited = false
    end

    # @return [ReportDatabase]
    def database = @category.database

    # @return [Integer]
    def cell_id = @cell.rdb_id

    # @return [Integer]
    def category_id = @category.rdb_id

    # @return [Boolean]
    def is_visited? = @visited

    # @param value [RdbItemValue, Layq::Value, String, Numeric]
    # @return [void]
    def add_value(value) = @values << (value.is_a?(RdbItemValue) ? value.dup : RdbItemValue.new(value))

    # @yieldparam value [RdbItemValue]
    # @return [Enumerator, void]
    def each_value(&) = @values.each(&)

    # @return [void]
    def clear_values = @values.clear

    # @param id [Integer]
    # @return [void]
    def add_tag(id) = @tags |= [id]

    # @param id [Integer]
    # @return [void]
    def remove_tag(id) = @tags -= [id]

    # @param id [Integer]
    # @return [Boolean]
    def has_tag?(id) = @tags.include?(id)

    # @return [String]
    def tags_str = @tags.sort.map { database.tag_text(_1) }.join(',')

    # @param text [String] names joined by commas
    def tags_str=(text)
      @tags = text.split(',').map { database.tag_id(_1.strip) }
    end

    # @return [Array<Layq::Collection>] its shapes
    def layers = @values.filter_map(&:layer)

    # @param category [RdbCategory] of another report, which has a cell of the same name
    # @return [RdbItem]
    def copy_to(category) = RdbItem.new(category.database.cell_by_qname(@cell.name), category).adopt(as_read)

    # @param read [Hash] an item as package lyrdb reads it
    # @return [self]
    def adopt(read)
      self.tags_str = read['Tags'].to_s
      @comment = read['Comment'].to_s
      @visited = read['Visited'] || false
      @values = Array(read['Values']).map do |text|
        _, tag, plain = *text.match(/\A(?:\[(.*?)\] )?(.*)/m)
        RdbItemValue.from_s(plain).tap { _1.tag_id = database.tag_id(tag) if tag }
      end
      self
    end

    # @return [Hash] as report.go reads it
    def to_layq = as_read.merge('Cell' => @cell.name, 'Layers' => Layq.run.deck? ? layers.map(&:reference) : [])

    private

    # @return [Hash] as #adopt takes it
    def as_read
      values = @values.map { _1.tag_id.zero? ? _1.to_s : "[#{database.tag_text(_1.tag_id)}] #{_1}" }
      { 'Tags' => tags_str, 'Comment' => comment.to_s, 'Visited' => @visited, 'Values' => values }
    end
  end

  # A shape in micrometres, a string or a number. It is kept in a file's notation.
  class RdbItemValue
    include Layq::Partial

    SHAPES = { 'polygon' => [DPolygon, :Region], 'box' => [DBox, :Region], 'path' => [DPath, :Region],
               'edge' => [DEdge, :Edges], 'edge-pair' => [DEdgePair, :EdgePairs], 'label' => [DText, :Texts] }.freeze

    # @return [Integer]
    attr_writer :tag_id

    # @param text [String] such as "float: 1.5"
    # @return [RdbItemValue]
    def self.from_s(text) = allocate.adopt(*text.strip.split(/:\s*/, 2))

    # @param text [String] perhaps in quotes
    # @return [String]
    def self.unquote(text)
      return text unless text.match?(/\A['"]/)

      text[1..-2].b.gsub(/\\([0-7]{3}|.)/mn) { |escape| escape.size == 4 ? escape[1..].to_i(8).chr : escape[1].tr('nrt', "\n\r\t") }.force_encoding('UTF-8')
    end

    # @param value [Layq::Value, String, Numeric]
    def initialize(value)
      case value
      when String then adopt('text', Layq::Text.quote(value))
      when Numeric then adopt('float', Layq::Value.text(value))
      else adopt(SHAPES.keys.find { value.is_a?(SHAPES[_1][0]) } || Layq.unsupported("a #{value.class} as a report's value"), value.to_s, value.dup)
      end
    end

    # @param kind [String]
    # @param text [String]
    # @param shape [Layq::Value, nil] that the text stands for, if it is known
    # @return [self]
    def adopt(kind, text, shape = nil)
      @kind = kind
      @text = text
      @shape = shape
      self
    end

    # @return [Integer] 0 for none
    def tag_id = @tag_id || 0

    { polygon: 'polygon', box: 'box', path: 'path', edge: 'edge', edge_pair: 'edge-pair', text: 'label' }.each do |name, kind|
      define_method(:"is_#{name}?") { @kind == kind }
      define_method(name) { @kind == kind ? shape.dup : SHAPES[kind][0].new }
    end

    # @return [Boolean]
    def is_float? = @kind == 'float'

    # @return [Boolean]
    def is_string? = @kind == 'text'

    # @return [Float]
    def float = is_float? ? @text.to_f : 0.0

    # @return [String]
    def string = is_string? ? RdbItemValue.unquote(@text) : to_s

    # @return [Layq::Collection, nil]
    def layer = SHAPES[@kind]&.then { |_, type| RBA.const_get(type).new(Layq.whole(shape)) }

    # @return [String]
    def to_s = "#{@kind}: #{@text}"

    private

    # @return [Layq::Value]
    def shape = @shape ||= parsed(@text.split(%r{[/|]}).map { |part| part.scan(/([-+.\de]+),([-+.\de]+)/).map { DPoint.new(*_1.map(&:to_f)) } })

    # @param parts [Array<Array<DPoint>>] the rings or the edges in the text
    # @return [Layq::Value]
    def parsed(parts)
      case @kind
      when 'polygon' then DPolygon.new(parts[0]).tap { |polygon| parts.drop(1).each { polygon.insert_hole(_1) } }
      when 'box', 'edge' then SHAPES[@kind][0].new(*parts[0])
      when 'edge-pair' then DEdgePair.new(*parts.map { DEdge.new(*_1) }, @text.include?('|'))
      else Layq.unsupported("the shape of a #{@kind} that was read from a report")
      end
    end
  end
end
