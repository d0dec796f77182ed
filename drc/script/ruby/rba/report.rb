# frozen_string_literal: true

module RBA
  # A report, to which a script may add categories and items of its own. It is written when the script has ended.
  class ReportDatabase
    include Layq::Partial

    # @return [String]
    attr_accessor :description, :top_cell_name

    # @param description [String]
    def initialize(description)
      @description = description.to_s
      @root = RdbCategory.new(nil, nil)
    end

    # @param parent [Array<RdbCategory>] none, or one
    # @param name [String]
    # @return [RdbCategory] the one of that name, if there was one already
    def create_category(*parent, name) = (parent[0] || @root).child(name.to_s)

    # @yieldparam category [RdbCategory]
    # @return [Enumerator, void]
    def each_category(&) = @root.each_sub_category(&)

    # @param cell [RdbCell, Integer]
    # @param category [RdbCategory, Integer]
    # @return [RdbItem]
    def create_item(cell, category)
      Layq.unsupported('a report item in another cell') unless [cell_by_qname(top_cell_name), 1].include?(cell)
      category = @root.descendants.find { _1.rdb_id == category } if category.is_a?(Integer)
      RdbItem.new.tap { category.items << _1 }
    end

    # @param name [String]
    # @return [RdbCell, nil]
    def cell_by_qname(name) = (@cell ||= RdbCell.new(name) if name == top_cell_name)

    # @return [Integer]
    def num_items = @root.num_items

    # @return [Hash] as report.go reads it
    def to_layq = { description:, cell: top_cell_name, categories: each_category.map(&:to_layq) }
  end

  # A report's cell.
  class RdbCell
    include Layq::Partial

    # @return [String]
    attr_reader :name

    # @param name [String]
    def initialize(name) = @name = name

    # @return [Integer]
    def rdb_id = 1
  end

  # A report's category: layers that were output to it, items that were made one by one, and lower categories.
  class RdbCategory
    include Layq::Partial

    # @return [String]
    attr_reader :name
    # @return [RdbCategory, nil]
    attr_reader :parent
    # @return [String]
    attr_accessor :description
    # @return [Array<Layq::Collection>]
    attr_reader :layers
    # @return [Array<RdbItem>]
    attr_reader :items

    # @param name [String, nil]
    # @param parent [RdbCategory, nil]
    def initialize(name, parent)
      @name = name
      @parent = parent if parent&.name
      @description = ''
      @children = {}
      @layers = []
      @items = []
    end

    # @return [Integer]
    def rdb_id = object_id

    # @param name [String]
    # @return [RdbCategory]
    def child(name) = @children[name] ||= RdbCategory.new(name, self)

    # @yieldparam category [RdbCategory]
    # @return [Enumerator, void]
    def each_sub_category(&) = @children.values.each(&)

    # @return [Array<RdbCategory>]
    def descendants = @children.values.flat_map { [_1, *_1.descendants] }

    # @return [Integer]
    def num_items = items.size + layers.sum(&:count) + each_sub_category.sum(&:num_items)

    # @return [Hash] as report.go reads it
    def to_layq
      { name:, description: description.to_s, layers: layers.map(&:reference), categories: each_sub_category.map(&:to_layq),
        items: items.map { |item| { values: item.each_value.map(&:to_s), layers: item.layers.map(&:reference) } } }
    end
  end

  # One violation, with its shapes and remarks.
  class RdbItem
    include Layq::Partial

    def initialize = @values = []

    # @param value [RdbItemValue, Layq::Value, String, Numeric]
    # @return [void]
    def add_value(value) = @values << (value.is_a?(RdbItemValue) ? value : RdbItemValue.new(value))

    # @yieldparam value [RdbItemValue]
    # @return [Enumerator, void]
    def each_value(&) = @values.each(&)

    # @return [Array<Layq::Collection>] its shapes
    def layers = @values.filter_map(&:layer)
  end

  # A shape in micrometres, a string or a number.
  class RdbItemValue
    include Layq::Partial

    SHAPES = { DPolygon => ['polygon', :Region], DBox => ['box', :Region], DPath => ['path', :Region],
               DEdge => ['edge', :Edges], DEdgePair => ['edge-pair', :EdgePairs], DText => ['label', :Texts] }.freeze

    # @param value [Layq::Value, String, Numeric]
    def initialize(value)
      Layq.unsupported("a #{value.class} as a report's value") unless (value in String | Numeric) || SHAPES.key?(value.class)
      @value = value.dup
    end

    # @return [Layq::Collection, nil]
    def layer = SHAPES[@value.class]&.then { |_, type| RBA.const_get(type).new(@value) }

    # @return [String]
    def to_s
      case @value
      when String then "text: #{Layq::Text.quote(@value)}"
      when Numeric then "float: #{Layq::Value.text(@value)}"
      else "#{SHAPES[@value.class][0]}: #{@value}"
      end
    end
  end
end
