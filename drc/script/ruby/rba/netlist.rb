# frozen_string_literal: true

module RBA
  # The nets of a netter. Scripts ask for this to have them extracted, which layq does when it needs them.
  class Netlist
    include Layq::Partial

    # The nets whose names fit a pattern, which can only be passed on to a layer's nets.
    class Named
      include Layq::Partial

      # @param netter [DRC::DRCNetter]
      # @param pattern [String]
      def initialize(netter, pattern)
        @netter = netter
        @pattern = pattern
      end

      # @return [Array<RBA::Netlist::Named>]
      def to_a = @netter.named?(@pattern) ? [self] : []

      # @return [String]
      def to_s = @pattern
    end

    # @param netter [DRC::DRCNetter]
    def initialize(netter) = @netter = netter

    # @param pattern [String]
    # @return [RBA::Netlist::Named]
    def nets_by_name(pattern) = Named.new(@netter, pattern)
  end
end
