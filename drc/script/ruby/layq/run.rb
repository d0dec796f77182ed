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
    attr_accessor :channel
    # @return [DRC::DRCSource]
    attr_writer :source
    # @return [IO, nil] where the log goes in place of standard output
    attr_accessor :log

    # @param job [Hash] as process.go writes it
    def initialize(job)
      @version, @given_path = job.values_at('version', 'layout')
      @engine = DRC::DRCEngine.new
      @channels = []
      @layouts = {}
    end

    # @return [Float] micrometres in a database unit, which can then no longer change
    def unit = @unit ||= Host.call(:unit, @wanted_unit || @layout_unit || source.layout.dbu)

    # @param unit [Float]
    def unit=(unit)
      raise 'the database unit cannot change once it has been used' if @unit && (@unit - unit).abs > 1e-12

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
      when RBA::Layout then DRC::DRCSource.new(engine, what, Host.call(:top, what.to_layq, cell.to_s))
      when /\A@/ then Layq.unsupported("a layout of the window, #{what}")
      else open_file(File.path(what), cell.to_s, main)
      end.tap { @layout_unit = _1.layout.dbu if main || !@layout_unit }
    end

    # @return [DRC::OutputChannel] a report with no file, if the script has named none
    def default_channel = @channel ||= DRC::RDBOutputChannel.new('', nil, (source? ? nil : 'TOP'))

    # @return [DRC::DRCNetter] the default one
    def netter = @netter ||= DRC::DRCNetter.new(engine)

    # @return [Hash] all that is to be written
    def to_layq
      @wanted_unit ||= 0.001 unless @layout_unit || source?
      { unit:, reports: channels.grep(DRC::RDBOutputChannel).map(&:to_layq), targets: channels.grep(DRC::LayoutOutputChannel).map(&:to_layq) }
    end

    private

    # @param path [String]
    # @param cell [String]
    # @param main [Boolean]
    # @return [DRC::DRCSource]
    def open_file(path, cell, main)
      facts, cell = Host.call(:source, File.absolute_path(path), cell, main)
      DRC::DRCSource.new(engine, @layouts[facts['id']] ||= RBA::Layout.new.adopt(facts), cell, path)
    end
  end
end
