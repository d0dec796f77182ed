# frozen_string_literal: true

module RBA
  # The program itself.
  class Application
    include Layq::Partial

    # @return [Application]
    def self.instance = new

    # @return [String] which ends in the version of the language
    def version = Layq.run.version

    # @return [nil] as there is no window
    def main_window = nil

    # @param status [Integer]
    # @return [void]
    def exit(status) = Kernel.exit(status)
  end

  # The layout that the command line named.
  class CellView
    include Layq::Partial

    # @return [CellView]
    def self.active = new

    # @return [String] which is empty if none was named
    def filename = Layq.run.given_path.to_s

    # @return [String]
    def name = File.basename(filename)

    # @return [Boolean]
    def is_valid? = !filename.empty?

    # @return [Layout, nil]
    def layout = source&.layout

    # @return [Cell, nil]
    def cell = source&.cell_obj

    # @return [String]
    def cell_name = source&.cell_name.to_s

    private

    # @return [DRC::DRCSource, nil]
    def source = (Layq.run.open_source('@1', nil, main: false) if is_valid?)
  end

  # Time and memory, for a script's log.
  class Timer
    include Layq::Partial

    # Scripts ask for each line of their log, so an answer is used again for a moment.
    # @return [Integer] bytes
    def self.memory_size
      now = Process.clock_gettime(Process::CLOCK_MONOTONIC)
      @memory = [Layq::Host.call(:memory), now] unless @memory && now - @memory.last < 0.05
      @memory.first
    end

    # @return [Float] seconds from #start to #stop
    attr_reader :wall

    # @return [void]
    def start = @started = Process.clock_gettime(Process::CLOCK_MONOTONIC)

    # @return [void]
    def stop = @wall = Process.clock_gettime(Process::CLOCK_MONOTONIC) - @started
  end
end
