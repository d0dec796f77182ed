# frozen_string_literal: true

module DRC
  # Where layers are output to. Nothing is computed or written before the script has ended.
  class OutputChannel
    include Layq::Partial

    # @param path [String, nil]
    def initialize(path)
      @path = path && File.absolute_path(path).tap { Layq::Host.call(:claim, _1, is_a?(LayoutOutputChannel)) }
      Layq.run.channels << self
    end
  end

  # A report.
  class RDBOutputChannel < OutputChannel
    # @return [RBA::ReportDatabase]
    attr_reader :rdb

    # @param description [String]
    # @param path [String, nil]
    # @param cell [String, nil]
    def initialize(description, path = nil, cell = nil)
      super(path.to_s.empty? ? nil : path)
      @rdb = RBA::ReportDatabase.new(description)
      @rdb.top_cell_name = (cell || Layq.run.source.cell_name).to_s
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

      category = [spec[0]].flatten.reduce(nil) { |parent, name| rdb.create_category(*parent, name) }
      category.description = spec[1] if spec[1]
      category.layers << data.dup
    end

    # @return [Hash] as report.go reads it
    def to_layq = rdb.to_layq.merge(path: @path)
  end

  # A layout file.
  class LayoutOutputChannel < OutputChannel
    # @param what [String]
    # @param cell [String, nil]
    def initialize(what, cell = nil)
      Layq.unsupported("a target that is no file, but #{what.is_a?(String) ? what : what.class}") if what in /\A@/ | RBA::Layout | RBA::Cell
      super(what)
      @outputs = []
      @cell = cell&.to_s
    end

    # @param name [String]
    def cell=(name)
      @cell = name.to_s
    end

    # @param data [Layq::Collection]
    # @param spec [Array] a layer's number, datatype and name, or a part of them; or a LayerInfo, or its text
    # @return [void]
    def add(data, spec)
      info = layer_info(spec)
      Layq.unsupported("output to the layer #{info}, which has no number") if info.layer.negative?
      @outputs << { cell: cell_name, layer: [info.layer, info.datatype], name: info.name, shapes: data.reference }
    end

    # @return [Hash] as target.go reads it
    def to_layq = { path: @path, cell: cell_name, outputs: @outputs }

    private

    # @return [String]
    def cell_name = @cell ||= Layq.run.source? ? Layq.run.source.cell_name : 'TOP'

    # @param spec [Array]
    # @return [RBA::LayerInfo]
    def layer_info(spec)
      case spec
      in [RBA::LayerInfo => info] then info
      in [String => text] then RBA::LayerInfo.from_string(text)
      in [Integer => number] then RBA::LayerInfo.new(number, 0)
      in [Integer, Integer] | [Integer, Integer, String] then RBA::LayerInfo.new(*spec)
      else raise "output to a layout takes a layer's number and datatype, not #{spec.map(&:inspect).join(', ')}"
      end
    end
  end
end
