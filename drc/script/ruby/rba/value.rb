# frozen_string_literal: true

# KLayout's classes, as far as DRC scripts use them.
module RBA
  extend Layq::Partial::Statics
end

module Layq
  # The value classes in database units, such as RBA::Box, under their plain names.
  module Whole
    # @param value [Numeric] that was computed
    # @return [Integer] the nearest
    def self.coordinate(value) = value.round

    # @param value [Numeric] that a script has given
    # @return [Integer] without its fraction
    def self.argument(value) = value.truncate

    # @return [Integer] the distance within which two coordinates are one
    def self.tolerance = 0

    # What each class of the family includes.
    module Member
      # @return [Module]
      def family = Whole
    end
  end

  # The value classes in micrometres, such as RBA::DBox, under their plain names.
  module Real
    # @param value [Numeric]
    # @return [Float]
    def self.coordinate(value) = Float(value)

    # @param value [Numeric]
    # @return [Float]
    def self.argument(value) = Float(value)

    # @return [Float] the distance within which two coordinates are one
    def self.tolerance = 1e-5

    # What each class of the family includes.
    module Member
      # @return [Module]
      def family = Real
    end
  end

  # KLayout's predicates can also be called without their question mark, and tile scripts must.
  module Predicates
    # @param name [Symbol]
    # @param args [Array]
    # @return [Object]
    def method_missing(name, *args) = respond_to?(:"#{name}?") ? public_send(:"#{name}?", *args) : super

    # @return [Boolean]
    def respond_to_missing?(*) = false
  end

  # What points, boxes, edges and the like have in common. Each has #coordinates, which tell it from another,
  # and #mapped, which copies it into a family with each x and y passed through a block.
  module Value
    # Defines a class in each family, such as RBA::Box and RBA::DBox.
    # @param name [Symbol]
    # @param behaviour [Module]
    # @return [void]
    def self.define(name, behaviour)
      { Whole => name, Real => :"D#{name}" }.each do |family, public_name|
        type = RBA.const_set(public_name, Class.new).include(behaviour, Value, family::Member, Predicates, Partial)
        type.define_singleton_method(:behaviour) { behaviour }
        family.const_set(name, type)
      end
    end

    # @param value [Numeric]
    # @return [String] as KLayout prints it
    def self.text(value)
      return value.to_s if value.is_a?(Integer)

      format('%.12g', value.abs < 1e-12 ? 0 : value)
    end

    # @param unit [Numeric]
    # @return [Value] in database units
    def to_itype(unit = 1.0) = mapped(Whole) { |x, y| [x * (1.0 / unit), y * (1.0 / unit)] }

    # @param unit [Numeric]
    # @return [Value] in micrometres
    def to_dtype(unit = 1.0) = mapped(Real) { |x, y| [x * unit, y * unit] }

    # @param family [Module]
    # @return [Value] with the same numbers, rounded if need be. That is how KLayout takes a value of the other family
    def in_family(family) = family == self.family ? self : mapped(family) { |x, y| [x, y] }

    # @param transform [Transform]
    # @return [Value]
    def transformed(transform) = placed(transform.taking(family))

    # @param transform [Transform] that takes this family
    # @return [Value]
    def placed(transform) = mapped(transform.to) { |x, y| transform.apply(x, y) }

    # @param by [Array] a vector, or one or both of its numbers
    # @return [Value]
    def moved(*by)
      step = (by in [Numeric]) ? family::Vector.new(*by, 0) : family::Vector.new(*by)
      mapped(family) { |x, y| [x + step.x, y + step.y] }
    end

    # @param by [Array] as for #moved
    # @return [self]
    def move(*by) = become(moved(*by))

    # @param other [Object]
    # @return [Boolean]
    def ==(other)
      return false unless other.is_a?(Value) && other.in_family(family).is_a?(self.class.behaviour)

      ours, theirs = [self, other].map { _1.in_family(family).coordinates }
      ours == theirs || (ours.size == theirs.size && ours.zip(theirs).all? { |a, b| (a - b).abs < family.tolerance })
    end

    # @param other [Object]
    # @return [Boolean]
    def eql?(other) = other.instance_of?(self.class) && self == other

    # @return [Integer]
    def hash = (family == Whole ? coordinates : coordinates.map { (_1 / Real.tolerance).round }).hash

    # @return [String]
    def inspect = to_s

    private

    # @param other [Value] of the same class
    # @return [self]
    def become(other) = tap { other.instance_variables.each { instance_variable_set(_1, other.instance_variable_get(_1)) } }

    # @param other [Value]
    # @return [Value]
    def own(other) = other.in_family(family)

    # @param args [Array]
    # @return [void]
    def unknown_constructor(args) = Layq.unsupported("#{self.class}.new(#{args.map(&:class).join(', ')})")
  end
end
