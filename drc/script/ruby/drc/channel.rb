# frozen_string_literal: true

module DRC
  # Where layers are output to. Nothing is computed or written before the script has ended.
  class OutputChannel
    include Layq::Partial

    def initialize = Layq.run.channels << self

    # Takes no more output. KLayout writes the file at this point.
    # @return [void]
    def close = @closed = true

    # @return [Boolean]
    def closed? = @closed ? true : false

    # @return [void]
    def add_fill(*) = raise('fill needs a layout to go into, and cannot be output to a report')

    # @param spec [Array] a layer's number, datatype and name, or a part of them; or a LayerInfo, or its text
    # @return [RBA::LayerInfo, nil]
    def self.layer_info(spec)
      case spec
      in [RBA::LayerInfo => info] then info.dup
      in [String => text] then RBA::LayerInfo.from_string(text)
      in [Integer => number] then RBA::LayerInfo.new(number, 0)
      in [Integer, Integer] | [Integer, Integer, String] then RBA::LayerInfo.new(*spec)
      else nil
      end
    end
  end

  # A report.
  class RDBOutputChannel < OutputChannel
    # @return [RBA::ReportDatabase]
    attr_reader :rdb

    # @param description [String]
    # @param file [String, nil]
    # @param cell [String, nil]
    def initialize(description, file = nil, cell = nil)
      super()
      @file = File.path(file) unless file.to_s.empty?
      @rdb = RBA::ReportDatabase.new(File.basename(@file || 'DRC'))
      @rdb.description = description.to_s
      @rdb.generator = "drc: script=#{Layq::Text.quote(Layq::Script.path)}"
      @rdb.top_cell_name = @rdb.create_cell((cell || Layq.run.source.cell_name).to_s).name
      Layq::Host.call(:claim, path, false) if @file && (Layq.run.source? || File.absolute_path?(@file))
    end

    # @return [String, nil] a relative one lies beside the layout that is the default source when the report is closed
    def path = @file && File.absolute_path(@file, (Layq.run.source.folder if Layq.run.source?))

    # A file that the script has saved by itself is one that it may go on to read, move or delete.
    # @return [void]
    def close
      super
      @file = path
      write_now if @file && rdb.filename == @file
    end

    # @return [void]
    def write_now = rdb.save(path)

    # Leaves the file to whoever has saved to it.
    # @return [void]
    def give_up_file
      @file = nil
      @used = true
    end

    # @return [RBA::RdbCell]
    def cell = rdb.cell_by_qname(rdb.top_cell_name)

    # @param name [String]
    def cell=(name)
      Layq.unsupported('output_cell for a report') unless name == rdb.top_cell_name
    end

    # @param data [Layq::Collection]
    # @param spec [Array] a category's name, or the names from the top category down; and perhaps a description
    # @return [void]
    def add(data, spec)
      raise 'output needs the name of a category' if spec.empty?

      category = [spec[0]].flatten.reduce(nil) { |parent, name| rdb.create_category(*parent, name.to_s) }
      category.description = spec[1].to_s if spec[1]
      category.layers << data.dup
    end

    # @return [Hash] as report.go reads it
    def to_layq = rdb.to_layq.merge(path:, used: @used || !rdb.filename.empty?, named: instance_of?(RDBOutputChannel))
  end

  # Where output goes until a report or target is named: into the default source, where input finds it.
  # It is also a report without a file, so that a deck which names none has rules.
  class SourceOutputChannel < RDBOutputChannel
    def initialize
      super('', nil, (Layq.run.source? ? nil : 'TOP'))
      @layers = []
    end

    # @return [RBA::Layout]
    def layout = Layq.run.source.layout

    # @return [RBA::Cell, nil]
    def cell = @cell ? layout.cell(@cell) : Layq.run.source.cell_obj

    # @param name [String]
    def cell=(name)
      @cell = name.to_s
    end

    # @param data [Layq::Collection]
    # @param spec [Array] a layer, or else as for a report
    # @return [void]
    def add(data, spec)
      super
      info = OutputChannel.layer_info(spec)
      return unless info && Layq.run.source?

      layout.add_output(info, @cell || Layq.run.source.cell_name, data.dup)
      @layers << spec[0].to_s
    end

    # @param pattern [DRCFillCell]
    # @param fill [Layq::Fill]
    # @return [void]
    def add_fill(pattern, fill) = layout.add_fill(@cell || Layq.run.source.cell_name, pattern, fill)

    # What went into the source before a report was named is a step on the way, and no rule.
    # Nor is it a report that lacks its file, if the script has written the layout.
    # @return [Hash]
    def to_layq
      report = super
      report[:categories].reject! { @layers.include?(_1[:name]) } unless equal?(Layq.run.channel)
      report.merge(used: report[:used] || Layq.run.wrote_layout == true)
    end
  end

  # A layout file.
  class LayoutOutputChannel < OutputChannel
    # @return [String]
    attr_reader :path

    # @param what [String]
    # @param cell [String, nil]
    def initialize(what, cell = nil)
      Layq.unsupported("a target that is no file, but #{what.is_a?(String) ? what : what.class}") if what in /\A@/ | RBA::Layout | RBA::Cell
      @path = File.absolute_path(what).tap { Layq::Host.call(:claim, _1, true) }
      super()
      @outputs = []
      @changes = Layq::Changes.new
      @cell = cell&.to_s
    end

    # @param name [String]
    def cell=(name)
      @cell = name.to_s
    end

    # @param data [Layq::Collection]
    # @param spec [Array] as for OutputChannel.layer_info
    # @return [void]
    def add(data, spec)
      info = OutputChannel.layer_info(spec) || Layq.unsupported("output to a layout's layer given as #{spec.map(&:inspect).join(', ')}")
      @outputs << { cell: cell_name, layer: ([info.layer, info.datatype] unless info.layer.negative?), name: info.name, shapes: data.reference,
                    line: Layq::Script.line_of_rule }
    end

    # @param pattern [DRCFillCell]
    # @param fill [Layq::Fill]
    # @return [void]
    def add_fill(pattern, fill) = @changes.fill_with(cell_name, pattern, fill) { |name| name == cell_name || @outputs.any? { _1[:cell] == name } }

    # @return [Hash] as target.go reads it
    def to_layq = { path:, cell: cell_name, outputs: numbered, changes: @changes.to_layq }

    private

    # @return [String]
    def cell_name = @cell ||= Layq.run.source? ? Layq.run.source.cell_name : 'TOP'

    # @return [Array<Hash>] the outputs, where each layer that has only a name takes the next number after all others
    def numbered
      last = @outputs.filter_map { _1[:layer]&.first }.max || 0
      numbers = Hash.new { |all, name| all[name] = [last += 1, 0] }
      @outputs.each { numbers[_1[:name]] = _1[:layer] if _1[:layer] }
      @outputs.map { _1.merge(layer: _1[:layer] || numbers[_1[:name]]) }
    end
  end
end
