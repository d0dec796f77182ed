# frozen_string_literal: true

# What joins a script to layq. Scripts themselves see only the modules DRC and RBA.
module Layq
  # The layq process, which holds the layouts and all geometry. A request and its reply are a line of JSON each.
  module Host
    LOCK = Mutex.new

    class << self
      # @return [Boolean] whether to tell layq which line makes each layer
      attr_writer :profile

      # @param requests [IO]
      # @param replies [IO]
      # @return [void]
      def connect(requests, replies)
        @requests = requests
        @replies = replies
      end

      # @param name [Symbol] of one of the requests that server.go lists
      # @param args [Array] plain data
      # @return [Object] plain data
      def call(name, *args)
        call(:line, Script.lines_in(caller).last || 0) if @profile && %i[apply input].include?(name)
        result, failure, fatal = JSON.parse(exchange(JSON.generate([name, args])))
        stop(failure, fatal) if fatal
        raise failure if failure

        result
      end

      # Ends the run at once, past every rescue and ensure.
      # @param message [String]
      # @param why ["unsupported", "failed"]
      # @param backtrace [Array<String>]
      # @return [void]
      def stop(message, why, backtrace = caller)
        Script.flush
        exchange(JSON.generate([:stop, [why, message.dup.force_encoding('UTF-8').scrub, Script.lines_in(backtrace)]]))
        Process.exit!(1)
      end

      # @param value [Object] an argument, as a script gave it
      # @return [Object] plain data, as value.go reads it
      def encode(value)
        case value
        when Integer, String, true, false, nil then value
        when Numeric then value.finite? ? value.to_f : { float: value.to_s }
        when Symbol then value.name
        when Array, Range, Hash then encode_collection(value)
        else value.respond_to?(:to_layq) ? value.to_layq : Layq.unsupported("an argument of the class #{value.class}")
        end
      end

      private

      # @param value [Array, Range, Hash]
      # @return [Array, Hash]
      def encode_collection(value)
        case value
        when Array then value.map { encode(_1) }
        when Range then { range: [encode(value.begin), encode(value.end), value.exclude_end?] }
        else { hash: encode(value.to_a) }
        end
      end

      # @param request [String]
      # @return [String]
      def exchange(request)
        LOCK.synchronize do
          @requests.write(request << "\n")
          @replies.gets("\n") || Process.exit!(1)
        end
      end
    end
  end

  # Ends the run, because layq lacks a feature.
  # @param feature [String]
  # @return [void]
  def self.unsupported(feature) = Host.stop("not supported: #{feature}", 'unsupported')

  # For the classes whose methods scripts may call or add to. KLayout's helpers are not in its manual, and layq has few of them.
  module Helpers
    NAMES = /\A(_|requires_|check_is_layer|minmax_count|run_timed|src_line|touching|with_bbox_area|without_bbox\z)/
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
