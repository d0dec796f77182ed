# frozen_string_literal: true

module Layq
  # A step of a drc expression, such as width(projection) < 0.2. It only records what the script wrote.
  # Its methods come from the table of terms.
  class Term
    include Partial
    include Bounded

    # @param name [Symbol]
    # @param args [Array]
    # @param receiver [Term, nil]
    def initialize(name, args, receiver = nil)
      @name = name
      @args = args.map { _1.is_a?(DRC::DRCLayer) ? _1.dup : _1 }
      @receiver = receiver
    end

    # @param relation [Symbol]
    # @param limit [Numeric]
    # @return [Term]
    def bounded(relation, limit) = Term.new(relation, [limit], self)

    # @return [Hash] as value.go reads it
    def to_layq = { term: @name, args: Host.encode([@receiver, *@args]) }
  end
end
