# frozen_string_literal: true

module DRC
  # Says which layers conduct to which, for the operations on nets.
  class DRCNetter
    include Layq::Partial

    # @param engine [DRCEngine]
    def initialize(engine) = @engine = engine

    # @param first [DRCLayer]
    # @param second [DRCLayer]
    # @return [void]
    def connect(first, second) = @id = Layq::Host.call(:connect, @id, first.data.reference, second.data.reference)

    %i[connect_global connect_implicit connect_explicit soft_connect soft_connect_global extract_devices antenna_check evaluate_nets netlist l2n_data].each do |name|
      define_method(name) { |*| Layq.unsupported(name) }
    end

    # @return [void]
    def clear_connections = @id = nil

    # These bear only on netlists.
    %i[name name_prefix top_level device_scaling ignore_extraction_errors].each { define_method(_1) { |*| nil } }

    # @return [Hash] as value.go reads it
    def to_layq = { netter: @id || raise('no layers have been connected') }

    (public_instance_methods(false) - [:to_layq]).each { |name| DRCEngine.define_method(name) { |*args| Layq.run.netter.public_send(name, *args) } }
  end
end
