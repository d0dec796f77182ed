# frozen_string_literal: true

# The methods and options that come from layq's table of operations.
module DRC
  # Names that KLayout has. Where the table lacks one, its use ends the run, and no rescue can pass over it.
  module Known
    METHODS = %i[
      and andnot centers corners covering drc edges enc enclosed enclosing end_segments evaluate evaluated extended extended_in extended_out
      extent_refs extents fill fill_with_left first_edges holes hulls in in_and_out inside inside_outside_part inside_part interacting
      intersections iso isolated join map_props merge merge_props merged merged_props middle move moved non_rectangles non_rectilinear
      non_squares not not_covering not_in not_inside not_interacting not_outside not_overlapping notch odd_polygons ongrid or outside
      outside_part overlap overlapping pull_inside pull_interacting pull_overlapping rectangles rectilinear remove_props rotate rotated
      rounded_corners scale scaled second_edges select_covering select_if select_inside select_interacting select_not_covering
      select_not_inside select_not_interacting select_not_outside select_not_overlapping select_outside select_overlapping select_props
      selected_if sep separation size sized smoothed snap snapped space split_covering split_if split_inside split_interacting split_outside
      split_overlapping squares start_segments texts texts_not transform transformed width xor polygons
    ] + %w[angle area area_ratio bbox_aspect_ratio bbox_height bbox_max bbox_min bbox_width density distance holes internal_angle length
           perimeter relative_height].flat_map { [:"with_#{_1}", :"without_#{_1}"] }

    WORDS = %i[
      absolute acute_limit angle_limit area_and_perimeter area_only as_boxes as_dots as_edge_pairs as_edges both concave
      convex diagonal diagonal_only diamond_limit enable_props four_sides_allowed joined map_props negative no_limit not_concave not_convex
      not_opposite not_step not_step_in not_step_out octagon_limit one_side_allowed only_opposite ortho padding_ignore padding_zero pattern
      perimeter_only prop props_copy props_eq props_ne remove_props shielded size_inside size_outside square_limit step
      step_in step_out steps text three_sides_allowed transparent two_connected_sides_allowed two_opposite_sides_allowed two_sides_allowed
      whole_edges without_touching_corners without_touching_edges
    ].freeze

    # For fill, devices and netlists.
    LACKING = %i[
      auto_origin bjt3 bjt4 capacitor capacitor_with_bulk diode dmos3 dmos4 edge_pairs fill_exclude fill_pattern hstep mos3 mos4 multi_origin
      origin report_netlist resistor resistor_with_bulk target_netlist vstep write_spice
    ].freeze

    # The methods of layers that are no operations, and that a function may stand for too.
    OTHERS = %i[area bbox flatten length non_strict output perimeter strict].freeze
  end

  class << self
    # @param table [Hash] as bind.go writes it
    # @return [void]
    def define_operations(table)
      methods = table['methods'].map(&:to_sym) | Known::METHODS
      methods.each { define_layer_method(_1) unless DRCLayer.method_defined?(_1, false) }
      words = table['words'].map(&:to_sym) | Known::WORDS
      terms = table['functions'].transform_keys(&:to_sym)
      (Known::METHODS | Known::OTHERS | words | terms.keys).each { define_function(_1, words.include?(_1), terms[_1]) unless own_function?(_1) }
      table['terms'].each { |name| Layq::Term.define_method(name) { |*args| Layq::Term.new(name, args, self) } }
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

        word ? Layq::Word.new(name, *args) : raise("#{name} needs a layer")
      end
    end
  end
end
