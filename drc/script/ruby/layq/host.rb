# frozen_string_literal: true

# What joins a script to layq. Scripts themselves see only the modules DRC and RBA.
module Layq
  # The layq process, which holds the layouts and all geometry. A request and its reply are a line of JSON each.
  # Requests that make layers take no reply as a rule, so they wait in the pipe's buffer until it is full or an answer is needed.
  module Host
    LOCK = Mutex.new
    # How many numbers a request has for what it makes. A split makes two layers.
    NUMBERS = 2

    # A child must not send what its parent has queued, nor use its numbers.
    module Forks
      # @return [Integer] as Process._fork gives it
      def _fork
        Host.flush
        super.tap { Host.number = Process.pid << 32 if _1.zero? }
      end
    end

    class << self
      # @return [Integer] the last that a request was given
      attr_writer :number

      # @param requests [IO]
      # @param replies [IO]
      # @return [void]
      def connect(requests, replies)
        @requests = requests
        @replies = replies
        @json = JSON::State.new(max_nesting: 0) # making one costs more than a request
        @number = 0
        @kinds = {}
        Process.singleton_class.prepend(Forks)
      end

      # @param name [Symbol] of one of the requests that server.go lists
      # @param args [Array] plain data
      # @return [Object] plain data
      def call(name, *args) = exchange([name, args])

      # Has layq make layers, or a netter. Only the first request with a signature waits for the reply, and so
      # raises any error at its call. Later ones give the same kinds, so they are queued.
      # @param name [Symbol] as for .call
      # @param args [Array] plain data
      # @param signature [Array, nil] all that the kinds and a rescuable error depend on; nil to wait in any case
      # @return [Array] the number of the first that is made, and the kinds of the layers
      def make(name, args, signature)
        number = LOCK.synchronize { @number += NUMBERS }
        request = [name, args, number, Script.lines_at(caller_locations)]
        kinds = @kinds[signature]
        enqueue(request) if kinds
        kinds ||= exchange(request).tap { @kinds[signature] = _1 if signature }
        [number, kinds]
      end

      # @return [void]
      def flush = @requests.flush

      # Ends the run at once, past every rescue and ensure.
      # @param message [String]
      # @param why ["unsupported", "failed"]
      # @param backtrace [Array<String>]
      # @return [void]
      def stop(message, why, backtrace = caller)
        Script.flush
        enqueue([:stop, [why, message.dup.force_encoding('UTF-8').scrub], 0, Script.lines_in(backtrace)])
        flush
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
        when Range then { range: true, args: encode([value.begin, value.end, value.exclude_end?]) }
        else { hash: true, args: encode(value.flatten) }
        end
      end

      # @param request [Array]
      # @return [void]
      def enqueue(request) = LOCK.synchronize { @requests.write(@json.generate(request << true) << "\n") }

      # @param request [Array]
      # @return [Object] its result
      def exchange(request)
        reply = LOCK.synchronize do
          @requests.write(@json.generate(request) << "\n")
          flush
          @replies.gets("\n") || Process.exit!(1)
        end
        result, failure, fatal = JSON.parse(reply)
        stop(failure, fatal) if fatal
        failure ? raise(failure) : result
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
