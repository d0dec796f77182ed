# frozen_string_literal: true

module RBA
  # The one circuit, since layq's nets are flat.
  class Circuit
    include Layq::Partial

    # @return [String]
    def name = Layq.run.source.cell_name

    TOP = new
  end

  # A net that has been probed.
  class Net
    include Layq::Partial

    # @return [Integer] which tells it from the other nets
    attr_reader :cluster_id
    # @return [String] empty if nothing names it
    attr_reader :name

    # @param cluster_id [Integer]
    # @param name [String]
    def initialize(cluster_id, name)
      @cluster_id = cluster_id
      @name = name
    end

    # @return [RBA::Circuit]
    def circuit = Circuit::TOP

    # @return [String]
    def expanded_name = name.empty? ? "$#{cluster_id}" : name

    # @param other [Object]
    # @return [Boolean]
    def ==(other) = other.is_a?(Net) && cluster_id == other.cluster_id
    alias eql? ==

    # @return [Integer]
    def hash = cluster_id.hash
  end

  # The nets of a netter, by their places.
  class LayoutToNetlist
    include Layq::Partial

    # @param netter [DRC::DRCNetter]
    def initialize(netter) = @netter = netter

    # @return [RBA::Netlist]
    def netlist = @netter.netlist

    # @param region [RBA::Region] the data of a connected layer
    # @param point [RBA::Point, RBA::DPoint]
    # @return [RBA::Net, nil]
    def probe_net(region, point) = @netter.probe(region, Layq.whole(point))&.then { Net.new(*_1) }
  end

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
