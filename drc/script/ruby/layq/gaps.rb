# frozen_string_literal: true

# How the run ends where KLayout has something that layq lacks.
module Layq
  # Ends the run, because layq lacks a feature.
  # @param feature [String]
  # @return [void]
  def self.unsupported(feature) = Host.stop("not supported: #{feature}", 'unsupported')

  # Many of KLayout's methods have more forms than layq's. The library refuses on purpose only with a RuntimeError, and only what
  # KLayout refuses too. So any other error within it is a form that it does not know, which a script must not be able to rescue.
  module Gaps
    SLIPS = [ArgumentError, TypeError, NameError, NoMatchingPatternError, KeyError, RangeError, LocalJumpError, EncodingError, JSON::GeneratorError].freeze
    # The library's files go by such names. Those left out only pass calls on to Ruby's own methods.
    LIBRARY = %r{\A\((rba|drc|layq)/(?!(forks|gaps|reading|script)\.rb)}
    # KLayout's constants that a script can name without a module.
    CONSTANTS = /\A(DRC[A-Z]|LVS\z|D25\z|CustomDeviceClassFactory\z)/
    private_constant :SLIPS, :LIBRARY, :CONSTANTS

    class << self
      # @return [void]
      def watch = TracePoint.new(:raise) { refuse(_1.raised_exception) }.enable

      private

      # @param error [Exception]
      # @return [void]
      def refuse(error)
        feature = SLIPS.any? { error.is_a?(_1) } && (constant(error) || form(error))
        Host.stop("not supported: #{feature}", 'unsupported', error.backtrace) if feature
      end

      # @param error [Exception]
      # @return [String, nil] the constant that is missing, if it may be KLayout's
      def constant(error)
        return unless error.instance_of?(NameError) && error.name&.match?(/\A[A-Z]/)

        error.name.to_s if error.name.match?(CONSTANTS) || ObjectSpace.each_object(Module).any? { _1.include?(RBA) }
      end

      # @param error [Exception]
      # @return [String, nil] the call into the library within which the error arose
      def form(error)
        within = (error.backtrace_locations || []).take_while { _1.path&.match?(LIBRARY) }
        return if within.empty? || within.last.base_label == '`'

        name = within.last.base_label
        "#{name.match?(/\A(<|define_)/) ? 'this call' : name} with these arguments (#{error.message.lines.first&.chomp})"
      end
    end
  end

  # For the classes whose methods scripts may call or add to. KLayout's helpers are not in its manual, and layq has few of them.
  module Helpers
    NAMES = /\A(_|requires_|check_is_layer|minmax_count|run_timed|src_line)/
    private_constant :NAMES

    # @param name [Symbol]
    # @return [void]
    def method_missing(name, *) = name.match?(NAMES) ? Layq.unsupported("#{self.class}##{name}") : super

    # @return [Boolean]
    def respond_to_missing?(*) = false
  end

  # For the classes of which layq has only a part: what they lack ends the run, so no rescue can pass over it.
  module Partial
    # The same for class methods and constants.
    module Statics
      # @param name [Symbol]
      # @return [void]
      def method_missing(name, *) = Layq.unsupported("#{self}.#{name}")

      # @return [Boolean]
      def respond_to_missing?(*) = false

      # @param name [Symbol]
      # @return [void]
      def const_missing(name) = Layq.unsupported("#{self}::#{name}")
    end

    # @param base [Module]
    # @return [void]
    def self.included(base) = base.extend(Statics)

    # @param name [Symbol]
    # @return [void]
    def method_missing(name, *) = Layq.unsupported("#{self.class}##{name}")

    # @return [Boolean]
    def respond_to_missing?(*) = false
  end
end
