# frozen_string_literal: true

# KLayout's classes, as far as DRC scripts use them.
module RBA
  extend Layq::Partial::Statics
end

module Layq
  # The value classes in database units, such as RBA::Box, under their plain names.
  module Whole
    # @param value [Numeric]
    # @return [Integer]
    def self.coordinate(value) = value.round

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

    # @return [Float] the distance within which two coordinates are one
    def self.tolerance = 1e-5

    # What each class of the family includes.
    module Member
      # @return [Module]
      def family = Real
    end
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
        type = RBA.const_set(public_name, Class.new).include(behaviour, Value, family::Member, Partial)
        family.const_set(name, type)
      end
    end

    # @param value [Numeric]
    # @return [String] as KLayout prints it
    def self.text(value) = value.is_a?(Integer) ? value.to_s : format('%.12g', value.round(10) + 0.0)

    # @param unit [Numeric]
    # @return [Value] in database units
    def to_itype(unit = 1.0) = mapped(Whole) { |x, y| [x * (1.0 / unit), y * (1.0 / unit)] }

    # @param unit [Numeric]
    # @return [Value] in micrometres
    def to_dtype(unit = 1.0) = mapped(Real) { |x, y| [x * unit, y * unit] }

    # @param transform [Transform]
    # @return [Value]
    def transformed(transform) = mapped(transform.target(family)) { |x, y| transform.apply(x, y) }

    # @param by [Array] a vector, or its two numbers
    # @return [Value]
    def moved(*by)
      step = family::Vector.new(*by)
      mapped(family) { |x, y| [x + step.x, y + step.y] }
    end

    # @param other [Object]
    # @return [Boolean]
    def ==(other)
      return false unless other.instance_of?(self.class)
      return coordinates == other.coordinates if family == Whole

      coordinates.size == other.coordinates.size && coordinates.zip(other.coordinates).all? { |a, b| a == b || (a - b).abs < Real.tolerance }
    end

    # @param other [Object]
    # @return [Boolean]
    def eql?(other) = self == other

    # @return [Integer]
    def hash = (family == Whole ? coordinates : coordinates.map { (_1 / Real.tolerance).round }).hash

    # @return [String]
    def inspect = to_s

    private

    # @param args [Array]
    # @return [void]
    def unknown_constructor(args) = Layq.unsupported("#{self.class}.new(#{args.map(&:class).join(', ')})")
  end
end
