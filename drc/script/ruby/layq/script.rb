# frozen_string_literal: true

module Layq
  # Runs the script. Its text has all included files in it, so layq turns its line numbers into files and lines.
  module Script
    # Ruby starts faster without RubyGems, so it is loaded only for a library that is not found without it.
    module Gems
      private

      # @param feature [String]
      # @return [Boolean]
      def require(feature)
        super
      rescue LoadError
        raise unless Object.autoload?(:Gem)

        super('rubygems')
        super
      end
    end

    class << self
      # @return [String] the script's file, and its text
      attr_reader :path, :text

      # @param job [Hash] as process.go writes it
      # @return [void]
      def run(job)
        @path = job['path']
        @text = Places.resolve(job['text'])
        prepare(job)
        status = status_of { job['bare'] ? TOPLEVEL_BINDING.dup.eval(text, path) : DRC.execute }
        status_of { Layq.run.hand_in_source } unless Forks.child?
        status_of { Reading.finish }
        status_of { Forks.child? ? Layq.run.channels.each(&:close) : Host.finish(Layq.run.to_layq) }
        exit(status)
      end

      # @param backtrace [Array<String>, nil]
      # @return [Array<Integer>] the script's own lines in it, innermost first
      def lines_in(backtrace) = (backtrace || []).filter_map { _1.b[/\A#{Regexp.escape(path.b)}:(\d+)/n, 1]&.to_i }

      # The same, and quicker, for a call that is still running.
      # @param stack [Array<Thread::Backtrace::Location>]
      # @return [Array<Integer>]
      def lines_at(stack) = stack.filter_map { _1.lineno if _1.path == @path }

      # The line that states a rule. That is not one in a method of the script's, which many rules may call.
      # @return [Integer] of the text, or 0
      def line_of_rule
        own = caller_locations.select { _1.path == @path }
        own.find { _1.base_label == own.last.base_label }&.lineno || 0
      end

      # What __FILE__ stands for.
      # @param line [Integer] of the text
      # @return [String]
      def file(line) = Host.call(:place, line)

      # What __LINE__ stands for.
      # @param line [Integer] of the text
      # @return [Integer]
      def line(line) = Host.call(:line, line)

      # @return [void]
      def flush = [$stdout, STDOUT].each { _1.flush if _1.is_a?(IO) && !_1.closed? } # rubocop:disable Style/GlobalStdStream

      # Ends the run for an error that nothing rescued.
      # @param error [Exception]
      # @return [void]
      def stop_for(error)
        message = error.message.scrub.lines.first.to_s.chomp
        Reading.opened(message[/\A(.+?):\d+: /, 1]) if error.is_a?(SyntaxError) # a file that does not parse is never compiled
        return Host.stop(message.delete_prefix("#{path}:").sub(/\A\d+: /, ''), 'failed', [message, *error.backtrace]) if error.is_a?(SyntaxError)

        Host.stop(error.instance_of?(RuntimeError) ? message : "#{message} (#{error.class})", 'failed', error.backtrace)
      end

      private

      # @param job [Hash]
      # @return [void]
      def prepare(job)
        $stdout.sync = true
        Object.include(Gems)
        # KLayout has these loaded, and so scripts use them unasked.
        { Pathname: 'pathname', Set: 'set', FileUtils: 'fileutils', Gem: 'rubygems', Monitor: 'monitor', MonitorMixin: 'monitor', RbConfig: 'rbconfig' }
          .each { |name, library| Object.autoload(name, library) }
        Reading.start
        job['variables'].each { |name, value| TOPLEVEL_BINDING.eval("proc { $#{name} = _1 }").call(value) } # proc { $input = _1 }
        Layq.run = Run.new(job)
        Collection.const_set(:IN_PLACE, job['table']['in_place'].to_h { [_1.to_sym, true] })
        DRC.define_operations(job['table'])
        Gaps.watch
        Reading.follow(job['variables'])
      end

      # @return [Integer] the exit status that the block asks for
      def status_of
        yield
        0
      rescue SystemExit => e
        e.status
      rescue Exception => e # rubocop:disable Lint/RescueException
        stop_for(e)
      end
    end
  end
end

# KLayout's DRC language.
module DRC
  extend Layq::Partial::Statics

  # The script sees this module's constants, and would see any local variable here.
  # @return [void]
  def self.execute = Layq.run.engine.instance_eval(Layq::Script.text, Layq::Script.path)
end
