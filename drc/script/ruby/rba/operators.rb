# frozen_string_literal: true

module Layq
  # What the operators and filters that scripts write have in common. Their hints matter only in deep mode.
  module Operator
    %i[is_isotropic is_scale_invariant is_isotropic_and_scale_invariant wants_variants= result_is_merged= result_must_not_be_merged=].each do |hint|
      define_method(hint) { |*| nil }
    end

    # @return [Boolean] whether it is given the shapes as they stand, not merged
    attr_accessor :requires_raw_input
  end

  # The methods of collections that take them.
  module Collection
    # @param operator [Operator] whose process turns one shape into a list of shapes
    # @return [Collection]
    def processed(operator)
      result = operator.class::RESULT.new
      (operator.requires_raw_input ? each : each_merged).each { result.insert(operator.process(_1)) }
      result
    end

    # @param operator [Operator]
    # @return [self]
    def process(operator) = take(processed(operator))

    # @param filter [Operator] whose selected tells whether to keep a shape
    # @return [Collection]
    def filtered(filter) = dup.tap { _1.merged_semantics = false if filter.requires_raw_input }.where { filter.selected(_1) }

    # @param filter [Operator]
    # @return [self]
    def filter(filter) = take(filtered(filter))
  end
end

module RBA
  results = { 'Polygon' => Region, 'Edge' => Edges, 'EdgePair' => EdgePairs, 'Text' => Texts }
  results.each_key do |from|
    const_set("#{from}Filter", Class.new.include(Layq::Operator))
    results.each { |to, type| const_set(from == to ? "#{from}Operator" : "#{from}To#{to}Operator", Class.new.include(Layq::Operator)).const_set(:RESULT, type) }
  end
end
