# frozen_string_literal: true

module Layq
  # What points and vectors have in common.
  module Pair
    # @return [Numeric]
    attr_reader :x, :y

    # @param first [Numeric, Pair, nil] x, or what to copy
    # @param second [Numeric, nil] y
    def initialize(first = nil, second = nil)
      first, second = coordinates_of(first) unless second
      @x = family.argument(first)
      @y = family.argument(second)
    end

    # @param family [Module]
    # @return [Pair]
    def mapped(family)
      x, y = yield(@x, @y)
      (is_a?(Point) ? family::Point : family::Vector).new(family.coordinate(x), family.coordinate(y))
    end

    # @param value [Numeric]
    def x=(value)
      @x = family.argument(value)
    end

    # @param value [Numeric]
    def y=(value)
      @y = family.argument(value)
    end

    # @return [Array<Numeric>]
    def coordinates = [@x, @y]

    # @param other [Pair]
    # @return [Boolean] lower first, then left first
    def <(other)
      other = own(other)
      (@y - other.y).abs <= family.tolerance ? @x < other.x - family.tolerance : @y < other.y
    end

    # @return [Pair]
    def -@ = self.class.new(-x, -y)

    # @param divisor [Numeric]
    # @return [Pair]
    def /(divisor) = mapped(family) { |x, y| [x * (1.0 / divisor), y * (1.0 / divisor)] }

    # @return [Float]
    def abs = Math.hypot(x, y)

    # @return [Float]
    def sq_abs = ((x * x) + (y * y)).to_f

    # @return [String]
    def to_s = "#{Value.text(x)},#{Value.text(y)}"

    private

    # @param other [Object] the one argument of a constructor
    # @return [Array<Numeric>]
    def coordinates_of(other)
      return [0, 0] unless other

      other.is_a?(Pair) ? own(other).coordinates : unknown_constructor([other])
    end
  end

  # RBA::Point and RBA::DPoint.
  module Point
    include Pair

    # @param other [Vector]
    # @return [Point]
    def +(other) = own(other).then { self.class.new(x + _1.x, y + _1.y) }

    # @param other [Point, Vector]
    # @return [Vector, Point]
    def -(other)
      other = own(other)
      (other.is_a?(Point) ? family::Vector : self.class).new(x - other.x, y - other.y)
    end

    # @param factor [Numeric]
    # @return [Point]
    def *(factor) = mapped(family) { |x, y| [x * factor, y * factor] }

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

    # @param transform [Transform]
    # @return [Vector] turned and scaled, but not moved
    def placed(transform) = mapped(transform.to) { |x, y| transform.turn(x, y) }

    # @param other [Point, Vector]
    # @return [Point, Vector]
    def +(other) = own(other).then { _1.class.new(x + _1.x, y + _1.y) }

    # @param other [Vector]
    # @return [Vector]
    def -(other) = own(other).then { self.class.new(x - _1.x, y - _1.y) }

    # @param other [Numeric, Pair]
    # @return [Vector, Numeric] the vector scaled, or the scalar product
    def *(other) = other.is_a?(Pair) ? sprod(other) : mapped(family) { |x, y| [x * other, y * other] }

    # @param other [Pair]
    # @return [Numeric]
    def sprod(other) = own(other).then { (x * _1.x) + (y * _1.y) }

    # @param other [Vector]
    # @return [Numeric]
    def vprod(other) = own(other).then { (x * _1.y) - (y * _1.x) }

    # @param other [Vector]
    # @return [Integer]
    def sprod_sign(other) = sprod(other).round(10) <=> 0

    # @param other [Vector]
    # @return [Integer]
    def vprod_sign(other) = vprod(other).round(10) <=> 0

    # @return [Float]
    def length = abs

    # @return [Float]
    def sq_length = sq_abs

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
        @x = first.truncate
        @y = second.truncate
      else
        super
      end
    end

    # @param other [Object]
    # @return [Boolean]
    def ==(other) = other.instance_of?(self.class) ? @x == other.x && @y == other.y : super

    # @param other [Object]
    # @return [Boolean]
    def eql?(other) = other.instance_of?(self.class) && @x == other.x && @y == other.y

    # @return [Integer]
    def hash = (@x * 1_000_003) + @y # rubocop:disable Security/CompoundHash -- an array for each call is slow
  end

  [Whole::Point, Whole::Vector].each { _1.include(WholePair) }
end
