# frozen_string_literal: true

module Layq
  # Gives each process that a script forks its own channel to layq. A child says when it leaves, so layq knows of one that was killed.
  module Forks
    EXIT = Process.method(:exit!)
    private_constant :EXIT

    # Every way to fork leads through this method.
    module Hook
      # @return [Integer] as Process._fork gives it
      def _fork = Forks.split { super() }
    end

    # The ways to leave that pass over at_exit.
    module Exits
      # @param status [Integer, Boolean]
      # @return [void]
      def exit!(status = false)
        Script.stop_for($!) if Forks.child? && $! && !$!.is_a?(SystemExit) # rubocop:disable Style/SpecialGlobalVars -- as in an ensure
        Forks.leave({ true => 0, false => 1 }.fetch(status, status))
        super
      end

      # @return [void]
      def exec(...)
        Forks.leave(0)
        super
      end
    end

    class << self
      # @param lifeline [IO] a socket that ends when layq does
      # @return [void]
      def install(lifeline)
        @lifeline = lifeline
        watch
        Process.singleton_class.prepend(Hook)
        at_exit { leave_with($!) if child? } # rubocop:disable Style/SpecialGlobalVars
      end

      # @return [Boolean] whether this is a child that has not left
      def child? = @child ? true : false

      # @yieldreturn [Integer] what the system's fork gives
      # @return [Integer] the same
      def split(&)
        require 'socket'
        channel, theirs = UNIXSocket.pair
        UNIXSocket.for_fd(@lifeline.fileno).tap { _1.autoclose = false }.send_io(theirs)
        theirs.close
        number = Host.call_from_here(:fork)
        Host.idle(&).tap { _1.zero? ? begin_child(channel, number) : channel.close }
      end

      # Has the files written that KLayout would have written in this child.
      # @param status [Integer]
      # @return [void]
      def leave(status)
        return unless child?

        @child = false
        Reading.finish
        Host.call(:leave, status, Layq.run.to_layq(Layq.run.channels.select(&:closed?)))
      end

      # Ends this process at once, when the run has failed.
      # @return [void]
      def abandon = EXIT.call(1)

      private

      # If layq is killed, so is all that the script started.
      # @return [void]
      def watch
        Thread.new do
          @lifeline.read
          Process.kill(:KILL, 0)
        end
      end

      # @param channel [IO]
      # @param number [Integer]
      # @return [void]
      def begin_child(channel, number)
        @child = true
        Reading.forked
        channel.sync = false
        Host.connect(channel, channel, number)
        Layq.run.channels.reject!(&:closed?) # the parent writes those
        [Object, Kernel.singleton_class, Process.singleton_class].each { _1.prepend(Exits) }
        watch
      end

      # A parent may never ask how its child ended, so an error in a child ends the whole run.
      # @param error [Exception, nil] that ends the child
      # @return [void]
      def leave_with(error)
        case error
        when nil, SystemExit then leave(error&.status || 0)
        when SignalException then abandon
        else Script.stop_for(error)
        end
      end
    end
  end
end
