# frozen_string_literal: true

# What joins a script to layq. Scripts themselves see only the modules DRC and RBA.
module Layq
  # The layq process, which holds the layouts and all geometry. A request and its reply are a line of JSON each.
  # Requests that make layers take no reply as a rule, so they wait in the pipe's buffer until it is full or an answer is needed.
  module Host
    LOCK = Mutex.new
    # How many numbers a request has for what it makes. A split makes two layers.
    NUMBERS = 2
    DEFERRED = { Object => :never }.freeze
    private_constant :DEFERRED

    class << self
      # @param requests [IO]
      # @param replies [IO]
      # @param number [Integer] above which this process numbers what it makes
      # @return [void]
      def connect(requests, replies, number = 0)
        [@requests, @replies].each { _1&.close } # a parent's, whose end layq must notice
        @requests = requests
        @replies = replies
        @number = number
        @json ||= JSON::State.new(max_nesting: 0) # making one costs more than a request
        @kinds ||= {}
      end

      # Runs a block while no request is waiting to be sent.
      # @yieldreturn [Object]
      # @return [Object] what the block gives
      def idle
        LOCK.synchronize do
          flush
          yield
        end
      end

      # @param name [Symbol] of one of the requests that server.go lists
      # @param args [Array] plain data
      # @return [Object] plain data
      def call(name, *args) = exchange([name, args])

      # The same, for a request that layq may have to blame later.
      # @param name [Symbol]
      # @return [Object]
      def call_from_here(name) = exchange([name, [], 0, Script.lines_at(caller_locations)])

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

      # Makes the last request. layq answers none after it.
      # @param ending [Hash] as server.go reads it
      # @return [void]
      def finish(ending)
        call(:finish, ending)
        @finished = true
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
        Forks.abandon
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
      def enqueue(request) = line_of(request << true).then { |line| unbroken { @requests.write(line) } }

      # A timeout waits for the block to end. Otherwise it would leave a reply for the next question to take.
      # @yieldreturn [Object]
      # @return [Object] what the block gives
      def unbroken(&block) = LOCK.synchronize { Thread.handle_interrupt(DEFERRED, &block) }

      # This may fail and end the run, so it must not hold the lock.
      # @param request [Array]
      # @return [String]
      def line_of(request)
        return @json.generate(request) << "\n" unless @finished

        warn "#{Script.path}: a layer is used after the script has ended"
        Forks.abandon
      end

      # @param request [Array]
      # @return [Object] its result
      def exchange(request)
        line = line_of(request)
        reply = unbroken do
          @requests.write(line)
          flush
          @replies.gets("\n") || Forks.abandon
        end
        result, failure, fatal = JSON.parse(reply)
        stop(failure, fatal) if fatal
        failure ? raise(failure) : result
      end
    end
  end
end
