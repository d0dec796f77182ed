# frozen_string_literal: true

# The methods and options that come from layq's table of operations.
module DRC
  # Names that KLayout has. Where the table lacks one, its use ends the run, and no rescue can pass over it.
  module Known
    # Options that are no named parameter of an operation.
    WORDS = %i[area_and_perimeter area_only enable_props joined map_props pattern perimeter_only remove_props].freeze

    # For devices and netlists.
    LACKING = %i[
      bjt3 bjt4 capacitor capacitor_with_bulk diode dmos3 dmos4 mos3 mos4 report_netlist resistor resistor_with_bulk target_netlist
      touching with_bbox_area without_bbox write_spice
    ].freeze

    # The methods of layers that are no operations, and that a function may stand for too.
    OTHERS = %i[area bbox flatten length non_strict output perimeter strict].freeze
  end

  class << self
    # @param table [Hash] as bind.go writes it
    # @return [void]
    def define_operations(table)
      known = table['known'].map(&:to_sym)
      methods = table['methods'].map(&:to_sym) | known
      methods.each { define_layer_method(_1) unless DRCLayer.method_defined?(_1, false) }
      words = table['words'].map(&:to_sym) | Known::WORDS
      terms = table['functions'].transform_keys(&:to_sym)
      (known | Known::OTHERS | words | terms.keys).each { define_function(_1, words.include?(_1), terms[_1]) unless own_function?(_1) }
      table['terms'].each { |name| Layq::Term.define_method(name) { |*args| Layq::Term.new(name.to_sym, args, self) } }
      Known::LACKING.each { |name| DRCEngine.define_method(name) { |*| Layq.unsupported(name) } }
    end

    private

    # @param name [Symbol]
    # @return [Boolean]
    def own_function?(name) = DRCEngine.method_defined?(name, false) || Words.method_defined?(name)

    # @param name [Symbol]
    # @return [void]
    def define_layer_method(name)
      DRCLayer.define_method(name) do |*args|
        result = data.apply(name, *args)
        next self if result.equal?(data)

        result.is_a?(Array) ? result.map { DRCLayer.new(@engine, _1) } : DRCLayer.new(@engine, result)
      end
    end

    # A function is a term of a drc expression, or a method of the layer that comes first, or an option.
    # @param name [Symbol]
    # @param word [Boolean] whether there is an option of that name
    # @param operands [Boolean, nil] whether the term of that name takes layers; nil if there is none
    # @return [void]
    def define_function(name, word, operands)
      DRCEngine.define_method(name) do |*args|
        classic = args[0].is_a?(DRCLayer) && args[0].respond_to?(name) && (!operands || args.any?(Numeric) || args[1].is_a?(DRCLayer))
        next args[0].public_send(name, *args.drop(1)) if classic
        next Layq::Term.new(name, args) unless operands.nil?

        word ? Layq::Word.new(name, *args) : Layq.unsupported("#{name} without a layer")
      end
    end
  end
end
