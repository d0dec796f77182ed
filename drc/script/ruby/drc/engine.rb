# frozen_string_literal: true

module DRC
  # A script runs as the body of one of these, so its methods are the language's functions.
  # Those of the table of operations are added by DRC.define_operations.
  class DRCEngine
    include Words
    include Layq::Helpers

    # What tunes KLayout and changes no result, with its first value.
    SETTINGS = { threads: nil, max_area_ratio: -3.0, max_vertex_count: 16, sparse_array_limit: -1.0, deep_reject_odd_polygons: false }.freeze
    private_constant :SETTINGS

    SETTINGS.each do |name, first|
      define_method(:"#{name}=") { |value| (@_settings ||= {})[name] = name == :threads ? value.to_i : value }
      define_method(name) { |*value| value.empty? ? (@_settings || {}).fetch(name, first) : public_send(:"#{name}=", value[0]) }
    end

    { deep: true, flat: false }.each { |name, deep| define_method(name) { |*| (Layq.run.deep = deep).then { nil } } }
    %i[tiles tiles= tile_borders tile_borders= no_borders profile force_gc].each { define_method(_1) { |*| nil } }

    # @return [Boolean] the answers are those of flat mode
    def is_deep? = false
    alias is_tiled? is_deep?

    # @yieldreturn [Object]
    # @return [Object] what the block gives, as cheats are for deep mode
    def cheat(*) = yield

    # @param unit [Float, nil]
    # @return [Float]
    def dbu(unit = nil) = unit ? self.dbu = unit : Layq.run.unit

    # @param unit [Float]
    def dbu=(unit)
      Layq.run.unit = Float(unit)
    end
    alias use_dbu dbu=

    # @param what [String, RBA::Layout, RBA::Cell, nil]
    # @param cell [String, nil]
    # @return [DRCSource] the default source, from now on
    def source(what = nil, cell = nil) = what ? Layq.run.source = Layq.run.open_source(what, cell, main: true) : Layq.run.source

    # @param what [String, RBA::Layout, RBA::Cell, nil]
    # @param cell [String, nil]
    # @return [DRCSource] another source
    def layout(what = nil, cell = nil) = what ? Layq.run.open_source(what, cell, main: false) : Layq.run.source

    %i[input polygons labels edges edge_pairs layers extent make_layer].each do |name|
      define_method(name) { |*args| Layq.run.source.public_send(name, *args) }
    end

    { select: :select, clip: :clip, region_touch: :touching, region_overlap: :overlapping, global_transform: :global_transform }.each do |name, change|
      define_method(name) do |*args|
        Layq.run.source = Layq.run.source.public_send(change, *args)
        nil
      end
    end

    # @param name [String] of the cell to read from, and to output to
    # @return [void]
    def cell(name)
      Layq.run.source = Layq.run.source.cell(name)
      Layq.run.channel&.cell = name
    end

    # @param args [Array] a description, a file and a cell
    # @return [RDBOutputChannel]
    def new_report(*args) = RDBOutputChannel.new(*args)

    # @param args [Array] a file and a cell
    # @return [LayoutOutputChannel]
    def new_target(*args) = LayoutOutputChannel.new(*args)

    # @param args [Array] as for #new_report
    # @return [RDBOutputChannel] the default channel, from now on
    def report(*args) = Layq.run.channel = RDBOutputChannel.new(*args)

    # @param args [Array] as for #new_target
    # @return [OutputChannel] the default channel, from now on
    def target(*args) = args.empty? ? def_output : Layq.run.channel = LayoutOutputChannel.new(*args)

    # @return [OutputChannel]
    def def_output = Layq.run.default_channel

    # @param name [String]
    # @return [void]
    def output_cell(name) = Layq.run.default_channel.cell = name

    # @return [DRCLayer]
    def polygon_layer = DRCLayer.new(self, RBA::Region.new)

    # @return [DRCLayer]
    def edge_layer = DRCLayer.new(self, RBA::Edges.new)

    { box: :DBox, polygon: :DPolygon, path: :DPath, edge: :DEdge }.each do |name, type|
      define_method(name) { |*args| RBA.const_get(type).new(*args) }
    end

    # @param x [Numeric]
    # @param y [Numeric]
    # @return [RBA::DPoint]
    def p(x, y) = RBA::DPoint.new(x, y)

    # @param x [Numeric]
    # @param y [Numeric]
    # @return [RBA::DCplxTrans]
    def shift(x, y) = RBA::DCplxTrans.new(RBA::DVector.new(Layq.micrometres(x), Layq.micrometres(y)))

    # @param factor [Numeric]
    # @return [RBA::DCplxTrans]
    def magnify(factor) = RBA::DCplxTrans.new(factor)

    # @param args [Array] degrees; or a layer to turn, and degrees
    # @return [RBA::DCplxTrans, DRCLayer]
    def rotate(*args) = args[0].is_a?(DRCLayer) ? args[0].rotate(*args.drop(1)) : RBA::DCplxTrans.new(1, *args, false)

    # @return [RBA::DCplxTrans]
    def mirror_x = RBA::DCplxTrans::M0

    # @return [RBA::DCplxTrans]
    def mirror_y = RBA::DCplxTrans::M90

    # @return [DRCNetter] a new one
    def netter = DRCNetter.new(self)

    # @return [DRCNetter] the default one
    def _netter = Layq.run.netter

    # @param on [Boolean]
    # @return [void]
    def verbose(on = true) = @_verbose = on
    alias verbose= verbose

    # @param on [Boolean]
    # @return [void]
    def silent(on = true) = @_verbose = !on

    # @return [Boolean]
    def verbose? = @_verbose ? true : false

    # @param path [String]
    # @return [void]
    def log_file(path) = Layq.run.log = File.open(path, 'w').tap { _1.sync = true }

    # @param message [String]
    # @param indent [Integer]
    # @return [void]
    def log(message, indent = 0) = (Layq.run.log || $stdout).puts("#{'    ' * indent}#{message}")

    # @param message [String]
    # @param indent [Integer]
    # @return [void]
    def info(message, indent = 0) = (log(message, indent) if @_verbose)

    # @param message [String]
    # @param indent [Integer]
    # @return [void]
    def warn(message, indent = 0) = (Layq.run.log || $stdout).puts("#{'    ' * indent}Warning: #{message}")

    # @param message [String]
    # @param indent [Integer]
    # @return [void]
    def error(message, indent = 0) = (Layq.run.log || $stderr).puts("#{'    ' * indent}ERROR: #{message}")

    # Some scripts start pmap for each line of their log, to show the memory of the check. That takes longer than most rules,
    # and would measure only Ruby. So this one command gives layq's memory, in pmap's words.
    # @param command [String]
    # @return [String] its output
    def `(command) = command == "pmap #{Process.pid} | tail -1" ? format(" total %16dK\n", RBA::Timer.memory_size / 1024) : super

    # KLayout names a method in its errors with this.
    # @yieldreturn [Object]
    # @return [Object] what the block gives
    def _context(*) = yield
    alias _wrapper_context _context

    # KLayout's own way to call a method of a layer's data, which scripts have taken up.
    # @param data [Layq::Collection]
    # @param call [Array] the method's name, and its arguments
    # @return [Object]
    def _cmd(data, *call) = data.public_send(*call)
    alias _vcmd _cmd

    # Like #_cmd, with a border and a class that only tiles need.
    # @param data [Layq::Collection]
    # @param call [Array]
    # @return [Object]
    def _tcmd(data, _border, _type, *call) = data.public_send(*call)

    # @return [String]
    def inspect = 'the script'
  end
end
