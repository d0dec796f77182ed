# frozen_string_literal: true

module Layq
  class << self
    # @return [Run] the only one in this process
    attr_accessor :run
  end

  # The state of a script's run. It is kept apart from the engine, whose names a script may take for its own.
  class Run
    # @return [DRC::DRCEngine]
    attr_reader :engine
    # @return [String] the line that -v prints
    attr_reader :version
    # @return [String, nil] the layout that the command line named
    attr_reader :given_path
    # @return [Array<DRC::OutputChannel>]
    attr_reader :channels
    # @return [DRC::OutputChannel, nil] where output goes by default
    attr_reader :channel
    # @return [DRC::DRCSource]
    attr_writer :source
    # @return [IO, nil] where the log goes in place of standard output
    attr_accessor :log
    # @return [Boolean, nil] whether the script has asked for deep mode, which bears only on the names of nets
    attr_accessor :deep
    # @return [Boolean, nil]
    attr_accessor :wrote_layout

    # @param job [Hash] as process.go writes it
    def initialize(job)
      @version, @given_path, @deck, @bare, @fills = job.values_at('version', 'layout', 'deck', 'bare', 'fills')
      @engine = DRC::DRCEngine.new
      @channels = []
      @layouts = {}
    end

    # @return [Boolean] whether the outputs become rules, in place of files
    def deck? = @deck

    # @param other [DRC::OutputChannel] the default from now on
    def channel=(other)
      @channel&.close
      @channel = other
    end

    # @return [Float] micrometres in a database unit, which can then no longer change
    def unit = @unit ||= Host.call(:unit, @wanted_unit || @layout_unit || (@bare ? 0.001 : source.layout.dbu))

    # @param unit [Float]
    def unit=(unit)
      Layq.unsupported('a change of the database unit once it has been used') if @unit && (@unit - unit).abs > 1e-12

      @wanted_unit = unit
    end

    # @return [Boolean]
    def source? = !(@source || given_path).nil?

    # @return [DRC::DRCSource]
    def source = @source ||= open_source(given_path || raise("there is no layout; name one with 'source'"), nil, main: true)

    # @param what [String, RBA::Layout, RBA::Cell]
    # @param cell [String, nil]
    # @param main [Boolean] whether it is to be the default source, for which a command line may put another
    # @return [DRC::DRCSource]
    def open_source(what, cell, main:)
      case what
      when RBA::Cell then DRC::DRCSource.new(engine, what.layout, what.name)
      when RBA::Layout then DRC::DRCSource.new(engine, what, Host.call(:top, what.current, cell.to_s))
      when '@1' then open_file(given_path || Layq.unsupported('@1 without a layout on the command line'), cell.to_s, main)
      when /\A@/ then Layq.unsupported("a layout of the window, #{what}")
      else open_file(File.path(what), cell.to_s, main)
      end.tap { @layout_unit = _1.layout.dbu if main || !@layout_unit }
    end

    # @param path [String] of a layout that is about to be read
    # @return [String] the absolute one
    def readable(path)
      whole = File.absolute_path(path)
      Layq.unsupported("reading #{path}, which is a target of this run") if channels.grep(DRC::LayoutOutputChannel).any? { _1.path == whole }
      whole
    end

    # @param layout [RBA::Layout] that a script has read by itself
    # @return [void]
    def note_layout(layout) = @layout_unit ||= (layout.dbu if @bare)

    # Where the script is run for its fill and has written no layout, what it has made of the given one is the result.
    # @return [void]
    def hand_in_source = (@layouts[0]&.write(File::NULL) if @fills && !wrote_layout)

    # @return [DRC::OutputChannel] the source, if the script has named no report or target
    def default_channel = @channel ||= DRC::SourceOutputChannel.new

    # @param path [String] an absolute one
    # @return [Array<DRC::RDBOutputChannel>] those that KLayout would have written to that file by now
    def due_at(path) = channels.grep(DRC::RDBOutputChannel).select { _1.closed? && _1.path == path }

    # @return [DRC::DRCNetter] the default one
    def netter = @netter ||= DRC::DRCNetter.new(engine)

    # @param due [Array<DRC::OutputChannel>] those whose files are to be written
    # @return [Hash] as server.go reads an ending
    def to_layq(due = channels)
      return {} if channels.empty?

      @wanted_unit ||= 0.001 unless @layout_unit || source?
      written = deck? ? channels : due
      { unit:, reports: written.grep(DRC::RDBOutputChannel).map(&:to_layq), targets: written.grep(DRC::LayoutOutputChannel).map(&:to_layq) }
    end

    private

    # @param path [String]
    # @param cell [String]
    # @param main [Boolean]
    # @return [DRC::DRCSource]
    def open_file(path, cell, main)
      facts, cell = Host.call(:source, readable(path), cell, main)
      DRC::DRCSource.new(engine, @layouts[facts['id']] ||= RBA::Layout.new.adopt(facts), cell, path)
    end
  end
end
