# frozen_string_literal: true

module RBA
  # A report. Layers that were output to it stay layers until it is written, or its items are visited.
  class ReportDatabase
    include Layq::Partial

    # @return [String]
    attr_accessor :description, :top_cell_name, :generator, :original_file
    # @return [String]
    attr_reader :name, :filename

    # @param name [String]
    def initialize(name = '')
      @name = name.to_s
      @description = @top_cell_name = @generator = @original_file = @filename = ''
      @parts = [nil] # the cells and categories, by their ids
      @root = RdbCategory.new(self, nil, nil)
      @cells = {}
      @tags = {} # descriptions by name; that of a user's tag begins with #
    end

    # @param part [RdbCategory, RdbCell]
    # @return [Integer] its id
    def enrol(part) = @parts.push(part).size - 1

    # @param parent [Array<RdbCategory>] none, or one
    # @param name [String]
    # @return [RdbCategory] the one of that name, if there was one already
    def create_category(*parent, name) = (parent[0] || @root).child(name.to_s)

    # @param name [String]
    # @return [RdbCell]
    def create_cell(name) = @cells.key?(name) ? Layq.unsupported("a second cell #{name} in a report") : @cells[name] = RdbCell.new(self, name)

    # @yieldparam category [RdbCategory] of the top level
    # @return [Enumerator, void]
    def each_category(&) = @root.each_sub_category(&)

    # @yieldparam cell [RdbCell]
    # @return [Enumerator, void]
    def each_cell(&) = @cells.values.each(&)

    # @param id [Integer]
    # @return [RdbCategory, nil]
    def category_by_id(id) = @parts[id, 1]&.grep(RdbCategory)&.first

    # @param id [Integer]
    # @return [RdbCell, nil]
    def cell_by_id(id) = @parts[id, 1]&.grep(RdbCell)&.first

    # @param path [String] names joined by dots, each perhaps in quotes
    # @return [RdbCategory, nil]
    def category_by_path(path)
      names = path.scan(/'(?:\\.|[^'\\])*'|[^.]+/m).map { RdbItemValue.unquote(_1) }
      names.reduce(@root) { |parent, name| parent&.find(name) } unless names.empty?
    end

    # @param name [String]
    # @return [RdbCell, nil]
    def cell_by_qname(name) = @cells[name]

    # @param cell [RdbCell, Integer]
    # @param category [RdbCategory, Integer]
    # @return [RdbItem]
    def create_item(cell, category)
      cell, category = [cell, category].map { _1.is_a?(Integer) ? @parts[_1] : _1 }
      raise 'an item needs a cell and a category of its report' unless cell.is_a?(RdbCell) && category.is_a?(RdbCategory)

      RdbItem.new(cell, category).tap { category.items << _1 }
    end

    # @param cell [Integer]
    # @param category [Integer]
    # @param transform [CplxTrans] to micrometres
    # @param shapes [Layq::Collection, Array<Layq::Value>]
    # @return [void]
    def create_items(cell, category, transform, shapes) = shapes.each { create_item(cell, category).add_value(_1.transformed(transform)) }

    # @yieldparam item [RdbItem]
    # @return [Enumerator, void]
    def each_item(&) = @root.descendants.flat_map { _1.each_item.to_a }.each(&)

    # @param id [Integer]
    # @yieldparam item [RdbItem]
    # @return [Enumerator, void]
    def each_item_per_category(id, &) = (category_by_id(id)&.each_item || []).each(&)

    # @param id [Integer]
    # @yieldparam item [RdbItem]
    # @return [Enumerator, void]
    def each_item_per_cell(id, &) = each_item.select { _1.cell_id == id }.each(&)

    # @param cell [Integer]
    # @param category [Integer]
    # @yieldparam item [RdbItem]
    # @return [Enumerator, void]
    def each_item_per_cell_and_category(cell, category, &) = each_item_per_category(category).select { _1.cell_id == cell }.each(&)

    # @return [Integer]
    def num_items = @root.num_items

    # @param name [String]
    # @return [Integer]
    def tag_id(name) = (@tags[name] ||= '').then { @tags.keys.index(name) + 1 }

    # @param name [String]
    # @return [Integer]
    def user_tag_id(name) = tag_id("##{name}")

    # @param id [Integer]
    # @return [String] as a file has it
    def tag_text(id) = @tags.keys.fetch(id - 1)

    # @param id [Integer]
    # @return [String]
    def tag_name(id) = tag_text(id).delete_prefix('#')

    # @param id [Integer]
    # @return [String]
    def tag_description(id) = @tags[tag_text(id)]

    # @param id [Integer]
    # @param description [String]
    # @return [void]
    def set_tag_description(id, description) = @tags[tag_text(id)] = description

    # @param file [String]
    # @return [self]
    def save(file)
      path = File.absolute_path(file)
      Layq.unsupported("a compressed report, #{file}") if path.end_with?('.gz')
      Layq::Host.call(:save, to_layq.merge(path:), [Marshal.dump(self)].pack('m0'))
      Layq.run.due_at(path).each(&:give_up_file)
      named(path)
    end

    # @param file [String]
    # @return [self] with what the file holds, and nothing else
    def load(file)
      path = File.absolute_path(file)
      Layq.run.due_at(path).last&.write_now
      content = Layq::Host.call(:load, path)
      other = content.is_a?(String) ? Marshal.load(content.unpack1('m0')) : ReportDatabase.new.adopt(content) # rubocop:disable Security/MarshalLoad
      initialize
      @description = other.description
      @generator = other.generator
      @original_file = other.original_file
      merge(other).named(path)
    end

    # @param other [ReportDatabase] for the same top cell
    # @return [self] with the cells, categories and items of the other too
    def merge(other)
      @top_cell_name = other.top_cell_name if top_cell_name.empty?
      raise "reports for the cells #{top_cell_name} and #{other.top_cell_name} cannot be merged" unless ['', top_cell_name].include?(other.top_cell_name)

      @tags = @tags.merge(other.tags) { |_, own, _| own }
      other.each_cell { cell_by_qname(_1.name) || create_cell(_1.name) }
      other.each_category { @root.child(_1.name).merge(_1) }
      self
    end

    # @return [Hash] as report.go reads it
    def to_layq
      { description: description.to_s.scrub, generator:, originalFile: original_file, cell: top_cell_name, cells: @cells.keys,
        tags: @tags.map { |name, description| { name: name.delete_prefix('#'), description: } }, categories: each_category.map(&:to_layq) }
    end

    protected

    # @return [Hash{String => String}]
    attr_reader :tags

    # @param path [String]
    # @return [self]
    def named(path)
      @name = File.basename(path)
      @filename = path
      self
    end

    # @param file [Hash] a database as package lyrdb reads it
    # @return [self]
    def adopt(file)
      @description, @generator, @original_file, @top_cell_name = file.values_at('Description', 'Generator', 'OriginalFile', 'Top')
      @tags = Array(file['Tags']).to_h { _1.values_at('Name', 'Description') }
      Array(file['Cells']).each { create_cell(_1['Name']) }
      @root.adopt(file['Categories'])
      Array(file['Items']).each { create_item(cell_by_qname(_1['Cell']), category_by_path(_1['Category'])).adopt(_1) }
      self
    end

    private

    # @param _other [ReportDatabase]
    # @return [void]
    def initialize_copy(_other) = Layq.unsupported('a copy of a ReportDatabase')
  end

  # A report's cell.
  class RdbCell
    include Layq::Partial

    # @return [ReportDatabase]
    attr_reader :database
    # @return [String]
    attr_reader :name
    alias qname name
    # @return [Integer]
    attr_reader :rdb_id

    # @param database [ReportDatabase]
    # @param name [String]
    def initialize(database, name)
      @database = database
      @name = name
      @rdb_id = database.enrol(self)
    end

    # @yieldparam item [RdbItem]
    # @return [Enumerator, void]
    def each_item(&) = database.each_item_per_cell(rdb_id, &)

    # @return [Integer]
    def num_items = each_item.count
  end

  # A report's category: layers that were output to it, items that were made one by one, and lower categories.
  class RdbCategory
    include Layq::Partial

    # @return [ReportDatabase]
    attr_reader :database
    # @return [String]
    attr_reader :name
    # @return [RdbCategory, nil]
    attr_reader :parent
    # @return [Integer]
    attr_reader :rdb_id
    # @return [String]
    attr_accessor :description
    # @return [Array<Layq::Collection>]
    attr_reader :layers
    # @return [Array<RdbItem>]
    attr_reader :items
    # @return [Integer] of the script's text, where it was made
    attr_reader :line

    # @param database [ReportDatabase]
    # @param name [String, nil] nil for the one that holds those of the top level
    # @param parent [RdbCategory, nil]
    def initialize(database, name, parent)
      @database = database
      @name = name
      @parent = parent if parent&.name
      @rdb_id = database.enrol(self) if name
      @description = ''
      @line = Layq::Script.line_of_rule
      @children = {}
      @layers = []
      @items = []
      @visited = {}.compare_by_identity
    end

    # @return [String]
    def path = [*parent&.path, name.match?(/\A[A-Za-z_]\w*\z/) ? name : Layq::Text.quote(name)].join('.')

    # @param name [String]
    # @return [RdbCategory, nil]
    def find(name) = @children[name]

    # @param name [String]
    # @return [RdbCategory]
    def child(name) = @children[name] ||= RdbCategory.new(database, name, self)

    # @yieldparam category [RdbCategory]
    # @return [Enumerator, void]
    def each_sub_category(&) = @children.values.each(&)

    # @return [Array<RdbCategory>]
    def descendants = @children.values.flat_map { [_1, *_1.descendants] }

    # The layers become items here, since the script may change those. A deck keeps its layers, whose markers know their nets.
    # @yieldparam item [RdbItem]
    # @return [Enumerator, void]
    def each_item(&)
      @items = layers.slice!(0..).flat_map { items_of(_1) } + items unless Layq.run.deck?
      (layers.flat_map { items_of(_1) } + items).each(&)
    end

    # @return [Integer] with those of lower categories
    def num_items = items.size + layers.sum { Layq::Host.call(:marker_count, _1.reference) } + each_sub_category.sum(&:num_items)

    # @param other [RdbCategory] of another report, all of whose cells this one's has
    # @return [void]
    def merge(other)
      @description = other.description if description.empty?
      @line = other.line if layers.empty? && items.empty?
      layers.concat(other.layers)
      items.concat(other.items.map { _1.copy_to(self) })
      other.each_sub_category { child(_1.name).merge(_1) }
    end

    # @param categories [Array<Hash>, nil] the lower ones, as package lyrdb reads them
    # @return [void]
    def adopt(categories) = categories&.each { |read| child(read['Name']).tap { _1.description = read['Description'] }.adopt(read['Categories']) }

    # @return [Hash] as report.go reads it
    def to_layq
      { name:, line:, description: description.to_s.scrub, layers: layers.map(&:reference), categories: each_sub_category.map(&:to_layq),
        items: items.map(&:to_layq) }
    end

    private

    # @param layer [Layq::Collection]
    # @return [Array<RdbItem>]
    def items_of(layer)
      cell = database.cell_by_qname(database.top_cell_name)
      @visited[layer] ||= Layq::Host.call(:markers, layer.reference).map { RdbItem.new(cell, self).adopt('Values' => _1) }
    end
  end
end
