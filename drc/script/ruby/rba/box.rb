# frozen_string_literal: true

module Layq
  # RBA::Box and RBA::DBox.
  module Box
    # @return [Numeric]
    attr_reader :left, :bottom, :right, :top

    # @param args [Array] nothing, a box, two corners, four sides, or the size of a box around the origin
    def initialize(*args)
      case args
      in [] then assign([1, 1, -1, -1])
      in [Box => other] then assign(own(other).coordinates)
      in [Pair, Pair] then span(*args.flat_map { own(_1).coordinates })
      in [Numeric, Numeric, Numeric, Numeric] then span(*args.map { family.argument(_1) })
      in [Numeric] | [Numeric, Numeric] then [args.first, args.last].map { family.argument(_1 / 2.0) }.then { |x, y| span(-x, -y, x, y) }
      else unknown_constructor(args)
      end
    end

    %i[left bottom right top].each_with_index do |side, i|
      # The opposite side gives way, so the box is never empty afterwards.
      define_method(:"#{side}=") do |given|
        value = family.argument(given)
        sides = empty? ? [value, 0, value, 0].rotate(i) : coordinates
        sides[i] = value
        sides[i ^ 2] = i < 2 ? [sides[i ^ 2], value].max : [sides[i ^ 2], value].min
        assign(sides)
      end
    end

    # @param point [Point]
    # @return [void]
    def p1=(point)
      become(self.class.new(point, p2))
    end

    # @param point [Point]
    # @return [void]
    def p2=(point)
      become(self.class.new(p1, point))
    end

    # @return [Array<Numeric>]
    def coordinates = [left, bottom, right, top]

    # @return [Array<Point>] clockwise from the lower left
    def corners = [[left, bottom], [left, top], [right, top], [right, bottom]].map { family::Point.new(*_1) }

    # @param family [Module]
    # @return [Box]
    def mapped(family, &) = Box.around(family, empty? ? [] : corners.map { _1.mapped(family, &) })

    # @param family [Module]
    # @param points [Array<Point>]
    # @return [Box]
    def self.around(family, points)
      points.empty? ? family::Box.new : family::Box.new(*points.map(&:x).minmax.zip(points.map(&:y).minmax).flatten)
    end

    # @return [Boolean]
    def empty? = left > right

    # @return [Boolean]
    def is_point? = left == right && bottom == top

    # @param other [Box]
    # @return [Boolean] by the lower left corners, and then the others
    def <(other) = p1 == other.p1 ? p2 < other.p2 : p1 < other.p1

    # @return [Numeric]
    def width = unsigned(right - left)

    # @return [Numeric]
    def height = unsigned(top - bottom)

    # @return [Float]
    def area = empty? ? 0.0 : (width * height).to_f

    # @return [Numeric]
    def perimeter = family.coordinate(empty? ? 0 : 2 * (width + height))

    # @return [Point]
    def p1 = family::Point.new(left, bottom)

    # @return [Point]
    def p2 = family::Point.new(right, top)

    # @return [Point]
    def center = family::Point.new(left + (width / 2), bottom + (height / 2))

    # @return [Box]
    def bbox = dup

    # @param by [Array] a vector, its two numbers, or one number for both
    # @return [Box]
    def enlarged(*by)
      step = (by in [Numeric]) ? family::Vector.new(*by, *by) : family::Vector.new(*by)
      empty? ? dup : with_sides(left - step.x, bottom - step.y, right + step.x, top + step.y)
    end

    # @param by [Array] as for #enlarged
    # @return [self]
    def enlarge(*by) = assign(enlarged(*by).coordinates)

    # @param other [Box, Point]
    # @return [Box] around both
    def +(other) = Box.around(family, [self, own(other)].flat_map { _1.is_a?(Point) ? _1 : (_1.corners unless _1.empty?) }.compact)

    # @param other [Box]
    # @return [Box]
    def &(other)
      other = own(other)
      with_sides([left, other.left].max, [bottom, other.bottom].max, [right, other.right].min, [top, other.top].min)
    end

    # @param other [Numeric, Box]
    # @return [Box] scaled, or swept over the other box
    def *(other)
      return mapped(family) { |x, y| [x * other, y * other] } if other.is_a?(Numeric)

      empty? || other.empty? ? self.class.new : with_sides(*coordinates.zip(own(other).coordinates).map(&:sum))
    end

    # @param place [Array] a point, or its two numbers
    # @return [Boolean]
    def contains?(*place) = family::Point.new(*place).then { _1.x.between?(left, right) && _1.y.between?(bottom, top) }

    # @param other [Box]
    # @return [Boolean]
    def inside?(other) = !empty? && [p1, p2].all? { own(other).contains?(_1) }

    # @param other [Box]
    # @return [Boolean]
    def touches?(other) = !(self & other).empty?

    # @param other [Box]
    # @return [Boolean]
    def overlaps?(other) = touches?(other) && own(other).then { left < _1.right && _1.left < right && bottom < _1.top && _1.bottom < top }

    # @return [String]
    def to_s = empty? ? '()' : "(#{p1};#{p2})"

    protected

    # @param sides [Array<Numeric>]
    # @return [self]
    def assign(sides)
      @left, @bottom, @right, @top = sides.map { family.coordinate(_1) }
      self
    end

    private

    # @param length [Numeric]
    # @return [Numeric] as KLayout has it even for an empty box
    def unsigned(length) = family == Whole ? length % (2**32) : length

    # @param sides [Array<Numeric>] two opposite corners
    # @return [self]
    def span(*sides) = assign(sides.values_at(0, 2).sort.zip(sides.values_at(1, 3).sort).flatten)

    # @param sides [Array<Numeric>]
    # @return [Box] which is empty if they cross
    def with_sides(*sides) = sides[0] > sides[2] || sides[1] > sides[3] ? self.class.new : self.class.new.assign(sides)
  end

  Value.define(:Box, Box)
  Whole::Box.define_singleton_method(:world) { new(-(2**31), -(2**31), (2**31) - 1, (2**31) - 1) }
end
