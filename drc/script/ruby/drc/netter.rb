# frozen_string_literal: true

module DRC
  # Says which layers conduct to which, for the operations on nets.
  class DRCNetter
    include Layq::Partial

    # @param engine [DRCEngine]
    def initialize(engine)
      @engine = engine
      clear_connections
    end

    # @return [void]
    def clear_connections
      @id = 0
      @conductors = {}.compare_by_identity
    end

    # @param first [DRCLayer]
    # @param second [DRCLayer]
    # @return [void]
    def connect(first, second) = link(conductor(first), conductor(second), '')

    # @param layer [DRCLayer]
    # @param name [String]
    # @return [void]
    def connect_global(layer, name) = link(conductor(layer), nil, name.to_s)

    # @param gate [DRCLayer, Layq::Word] a layer, or how its area counts
    # @param metal [DRCLayer, Layq::Word] likewise
    # @param ratio [Numeric]
    # @param others [Array] diodes, each perhaps with a factor; and a layer of labels that takes the measured values
    # @return [DRCLayer]
    def antenna_check(gate, metal, ratio, *others)
      values, diodes = others.partition { _1.is_a?(DRCLayer) && _1.texts? }
      args = [*surface(:gate, gate), *surface(:metal, metal), ratio, diodes.map { |layer, factor| [conductor(layer), factor || 0] }]
      values.each { _1.data.insert(function(:antenna_values, *args)) }
      DRCLayer.new(@engine, function(:antenna_check, *args))
    end

    # @param primary [DRCLayer]
    # @param secondary [Hash{String => DRCLayer}]
    # @param args [Array] a formula, and perhaps its variables
    # @return [DRCLayer]
    def evaluate_nets(primary, secondary, *args)
      DRCLayer.new(@engine, function(:evaluate_nets, conductor(primary), secondary.transform_values { conductor(_1) }, *args))
    end

    # @return [RBA::Netlist]
    def netlist = RBA::Netlist.new(self)

    # @return [RBA::LayoutToNetlist]
    def l2n_data = RBA::LayoutToNetlist.new(self)

    # These bear only on what is written of a netlist.
    %i[name name_prefix top_level device_scaling ignore_extraction_errors].each { define_method(_1) { |*| nil } }

    %i[connect_implicit connect_explicit soft_connect soft_connect_global extract_devices].each do |name|
      define_method(name) { |*| Layq.unsupported(name) }
    end

    public_instance_methods(false).each { |name| DRCEngine.define_method(name) { |*args| Layq.run.netter.public_send(name, *args) } }

    # @param layer [DRCLayer]
    # @param args [Array] as for DRCLayer#nets, without the netter
    # @return [Layq::Collection]
    def nets_of(layer, args)
      options, (*circuit, name) = args.map { _1.is_a?(Integer) ? Layq::Word.new(:prop, _1) : _1 }.partition { _1.is_a?(Layq::Word) }
      Layq.unsupported("nets picked by #{args.map(&:class).join(', ')}") unless circuit.size <= 1 && [*circuit, name.to_s].all?(String)
      # The answers are flat, so every net is in the top circuit.
      return RBA::Region.new unless circuit.all? { File.fnmatch?(_1, Layq.run.source.cell_name, File::FNM_EXTGLOB) }

      conductor(layer).apply(:nets, Layq::Word.new(:netter, self), *options, *name&.to_s)
    end

    # @param region [RBA::Region] the data of a connected layer
    # @param point [RBA::Point]
    # @return [Array, nil] the number and the name of the net there
    def probe(region, point)
      raise 'the layer has no nets, since no connect names it' unless @conductors.key?(region)

      Layq::Host.call(:probe, @id, conductor(DRCLayer.new(@engine, region)).to_layq, point.x, point.y)
    end

    # @param pattern [String]
    # @return [Boolean] whether some net has a name that fits
    def named?(pattern) = @conductors.each_key.grep(RBA::Region).any? { !nets_of(DRCLayer.new(@engine, _1), [pattern]).is_empty? }

    # @return [Hash] as value.go reads it
    def to_layq = @id.zero? ? Layq.unsupported('nets where no layers have been connected') : { netter: @id, deep: Layq.run.deep }

    private

    # @param first [Layq::Collection]
    # @param second [Layq::Collection, nil]
    # @param global [String] the net to connect to, if there is no second layer
    # @return [void]
    def link(first, second, global)
      @id = Layq::Host.make(:connect, [@id, first.to_layq, second&.to_layq, global], [:connect, first.class, second.class]).first
    end

    # Two layers are two conductors, even if one is a copy of the other.
    # @param layer [DRCLayer]
    # @return [Layq::Collection]
    def conductor(layer)
      data = layer.data
      node, conductor = @conductors[data] ||= [data.node, @conductors.each_value.any? { |other, _| other == data.node } ? data.dup.flatten : data.dup]
      node == data.node ? conductor : Layq.unsupported('a change to a layer that has been connected')
    end

    # @param name [Symbol]
    # @param args [Array]
    # @return [Layq::Collection]
    def function(name, *args) = Layq::Collection.make(:apply, [nil, name, Layq::Host.encode([Layq::Word.new(:netter, self), *args])])

    # @param role [Symbol] :gate or :metal
    # @param given [DRCLayer, Layq::Word]
    # @return [Array] the layer, and the options that say how its area counts
    def surface(role, given)
      return [conductor(given)] if given.is_a?(DRCLayer)

      layer, thickness = given.args
      Layq.unsupported("#{given.name} in an antenna check") unless %i[area_only area_and_perimeter perimeter_only].include?(given.name)
      [conductor(layer), Layq::Word.new(:"#{role}_thickness", Float(thickness || 0)), Layq::Word.new(:"#{role}_perimeter_only", given.name == :perimeter_only)]
    end
  end
end
