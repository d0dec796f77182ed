# frozen_string_literal: true

module Layq
  # A step of a drc expression, such as width(projection) < 0.2. It only records what the script wrote.
  class Term
    include Partial
    include Bounded

    # The functions that are no method of a term.
    ROOTS = %i[primary foreign secondary if_all if_any if_none switch].freeze
    # The checks, which work on the primary shape.
    CHECKS = %i[width space notch isolated iso separation sep overlap enclosing enc enclosed].freeze
    # The methods that a function may stand for, on the primary shape.
    SHORT = %i[angle area area_ratio bbox_aspect_ratio bbox_height bbox_max bbox_min bbox_width corners extent_refs extents holes hulls length middle
               perimeter rectangles rectilinear relative_height rounded_corners sized smoothed squares with_holes].freeze
    # The same, where the argument is another layer.
    RELATIONS = %i[covering inside interacting outside overlapping].freeze
    METHODS = SHORT + RELATIONS + %i[! & | + - area_sum centers count edges end_segments extended extended_in extended_out first_edges length_sum merged
                                     perimeter_sum polygons second_edges start_segments]
    FUNCTIONS = ROOTS + CHECKS + SHORT + RELATIONS

    # @param name [Symbol]
    # @param args [Array]
    # @return [Boolean] whether a call is a term, and not a method of its first argument
    def self.function?(name, args)
      return args.none?(Numeric) if CHECKS.include?(name)

      FUNCTIONS.include?(name) && !(SHORT.include?(name) && args[0].is_a?(DRC::DRCLayer))
    end

    # @param name [Symbol]
    # @param args [Array]
    # @return [Term]
    def self.function(name, args) = new(name, ROOTS.include?(name) ? args : [new(:primary, []), *args])

    # @param name [Symbol]
    # @param args [Array] first the term that it works on, unless it is one of ROOTS
    # @param conditions [Array<Hash>]
    def initialize(name, args, conditions = [])
      @name = name
      @args = args.map { _1.is_a?(DRC::DRCLayer) ? _1.dup : _1 }
      @conditions = conditions
    end

    METHODS.each { |name| define_method(name) { |*args| Term.new(name, [self, *args]) } }

    # @param relation [Symbol]
    # @param limit [Numeric]
    # @return [Term]
    def bounded(relation, limit) = Term.new(@name, @args, [*@conditions, { relation:, limit: Host.encode(limit) }])

    # @return [Hash] as value.go reads it
    def to_layq = { term: { name: @name, args: Host.encode(@args), conditions: @conditions } }
  end
end
