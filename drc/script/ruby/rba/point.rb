# frozen_string_literal: true

module Layq
  # What points and vectors have in common.
  module Pair
    # @return [Numeric]
    attr_reader :x, :y

    # @param first [Numeric, Pair, nil] x, or what to copy
    # @param second [Numeric, nil] y
    def initialize(first = nil, second = nil)
      first, second = first ? first.coordinates : [0, 0] unless second
      @x = family.coordinate(first)
      @y = family.coordinate(second)
    end

    # @param value [Numeric]
    def x=(value)
      @x = family.coordinate(value)
    end

    # @param value [Numeric]
    def y=(value)
      @y = family.coordinate(value)
    end

    # @return [Array<Numeric>]
    def coordinates = [@x, @y]

    # @param other [Pair]
    # @return [Boolean] lower first, then left first
    def <(other) = @y == other.y ? @x < other.x : @y < other.y

    # @return [Pair]
    def -@ = self.class.new(-x, -y)

    # @param divisor [Numeric]
    # @return [Pair]
    def /(divisor) = self.class.new(x.fdiv(divisor), y.fdiv(divisor))

    # @return [Float]
    def abs = Math.hypot(x, y)

    # @return [String]
    def to_s = "#{Value.text(x)},#{Value.text(y)}"
  end

  # RBA::Point and RBA::DPoint.
  module Point
    include Pair

    # @param family [Module]
    # @return [Point]
    def mapped(family) = family::Point.new(*yield(@x, @y))

    # @param other [Vector]
    # @return [Point]
    def +(other) = self.class.new(x + other.x, y + other.y)

    # @param other [Point, Vector]
    # @return [Vector, Point]
    def -(other) = (other.is_a?(Point) ? family::Vector : self.class).new(x - other.x, y - other.y)

    # @param factor [Numeric]
    # @return [Point]
    def *(factor) = self.class.new(x * factor, y * factor)

    # @param other [Point]
    # @return [Float]
    def distance(other) = (self - other).abs

    # @param other [Point]
    # @return [Float]
    def sq_distance(other) = (self - other).sq_length

    # @return [Vector]
    def to_v = family::Vector.new(self)
  end

  # RBA::Vector and RBA::DVector.
  module Vector
    include Pair

    # @param family [Module]
    # @return [Vector]
    def mapped(family) = family::Vector.new(*yield(@x, @y))

    # @param transform [Transform]
    # @return [Vector] turned and scaled, but not moved
    def transformed(transform) = mapped(transform.target(family)) { |x, y| transform.turn(x, y) }

    # @param other [Point, Vector]
    # @return [Point, Vector]
    def +(other) = other.class.new(x + other.x, y + other.y)

    # @param other [Vector]
    # @return [Vector]
    def -(other) = self.class.new(x - other.x, y - other.y)

    # @param other [Numeric, Vector]
    # @return [Vector, Numeric] the vector scaled, or the scalar product
    def *(other) = other.is_a?(Vector) ? sprod(other) : self.class.new(x * other, y * other)

    # @param other [Vector]
    # @return [Numeric]
    def sprod(other) = (x * other.x) + (y * other.y)

    # @param other [Vector]
    # @return [Numeric]
    def vprod(other) = (x * other.y) - (y * other.x)

    # @return [Float]
    def length = abs

    # @return [Float]
    def sq_length = sprod(self).to_f

    # @return [Point]
    def to_p = family::Point.new(self)
  end

  Value.define(:Point, Point)
  Value.define(:Vector, Vector)

  # Scripts make, compare and hash whole points by the million, so those go a quicker way than other values.
  module WholePair
    # @param first [Numeric, Pair, nil]
    # @param second [Numeric, nil]
    def initialize(first = nil, second = nil)
      if second
        @x = first.round
        @y = second.round
      else
        super
      end
    end

    # @param other [Object]
    # @return [Boolean]
    def ==(other) = other.instance_of?(self.class) && @x == other.x && @y == other.y
    alias eql? ==

    # @return [Integer]
    def hash = (@x * 1_000_003) + @y # rubocop:disable Security/CompoundHash -- an array for each call is slow
  end

  [Whole::Point, Whole::Vector].each { _1.include(WholePair) }
end
