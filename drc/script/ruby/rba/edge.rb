# frozen_string_literal: true

module Layq
  # RBA::Edge and RBA::DEdge.
  module Edge
    # @return [Point]
    attr_reader :p1, :p2

    # @param args [Array] nothing, an edge, two points or four numbers
    def initialize(*args)
      args = coordinates_of(args) unless args.size == 4 && args.all?(Numeric)
      point = family::Point
      @p1 = point.new(args[0], args[1])
      @p2 = point.new(args[2], args[3])
    end

    # Takes two points for its own, unchecked. It is for layq's use on an edge from Class#allocate.
    # @param from [Point]
    # @param to [Point]
    # @return [self]
    def adopt(from, to)
      @p1 = from
      @p2 = to
      self
    end

    { x1: 0, y1: 1, x2: 2, y2: 3 }.each do |name, i|
      define_method(name) { coordinates[i] }
      define_method(:"#{name}=") { |value| become(self.class.new(*coordinates.tap { _1[i] = value })) }
    end
    %i[p1 p2].each { |name| define_method(:"#{name}=") { instance_variable_set(:"@#{name}", family::Point.new(_1)) } }

    # @return [Array<Numeric>]
    def coordinates = [@p1.x, @p1.y, @p2.x, @p2.y]

    # @param family [Module]
    # @return [Edge]
    def mapped(family, &) = family::Edge.allocate.adopt(p1.mapped(family, &), p2.mapped(family, &))

    # @param transform [Transform]
    # @return [Edge] with the inside still on its right
    def placed(transform) = transform.is_mirror? ? super.swapped_points : super

    # @param other [Edge]
    # @return [Boolean] by the first ends, and then the second
    def <(other) = p1 == other.p1 ? p2 < other.p2 : p1 < other.p1

    # @return [Vector]
    def d = p2 - p1

    # @return [Numeric]
    def dx = @p2.x - @p1.x

    # @return [Numeric]
    def dy = @p2.y - @p1.y

    # @return [Numeric]
    def dx_abs = dx.abs

    # @return [Numeric]
    def dy_abs = dy.abs

    # @return [Numeric]
    def length = family.coordinate(Math.hypot(dx, dy))

    # @return [Numeric]
    def sq_length = (dx * dx) + (dy * dy)

    # @return [Numeric]
    def ortho_length = dx_abs + dy_abs

    # @param point [Point]
    # @return [Integer] 1 on the left, -1 on the right
    def side_of(point) = d.vprod_sign(own(point) - p1)

    # @param point [Point]
    # @return [Numeric] from the edge's line; above zero on the left
    def distance(point) = family.coordinate(is_degenerate? ? 0 : d.vprod(own(point) - p1).fdiv(length))

    # @param point [Point]
    # @return [Numeric]
    def distance_abs(point) = distance(point).abs

    # @param step [Vector]
    # @return [Edge]
    def enlarged(step) = self.class.new(p1 - family::Vector.new(step), p2 + step)

    # @return [self]
    def swap_points = become(swapped_points)

    # @return [Box]
    def bbox = family::Box.new(p1, p2)

    # @return [Edge]
    def swapped_points = self.class.new(p2, p1)

    # @return [Boolean]
    def is_degenerate? = @p1 == @p2

    # @param other [Edge]
    # @return [Boolean]
    def is_parallel?(other) = d.vprod(other.d).abs <= slack * [length, other.length].min

    # @param point [Point]
    # @return [Boolean] whether it is on the edge, to within rounding
    def contains?(point) = is_degenerate? ? p1 == point : own(point).then { in_line?(_1) && beside?(_1) }

    # @param other [Edge]
    # @return [Boolean] whether they share some length
    def coincident?(other)
      other = own(other)
      return false if is_degenerate? || other.is_degenerate? || !in_line?(other.p1) || !in_line?(other.p2)

      low, high = [other.p1, other.p2].map { (_1 - p1).sprod(d) }.minmax
      high.positive? && low < d.sprod(d)
    end

    # @param other [Edge]
    # @return [Point, nil]
    def intersection_point(other)
      Layq.unsupported("#{self.class}#intersection_point") if family == Real
      other = own(other)
      corner_with(other) || (Host.call(:crossing, coordinates, other.coordinates)&.then { Whole::Point.new(*_1) } if bbox.touches?(other.bbox))
    end

    # @param other [Edge]
    # @return [Boolean]
    def intersects?(other) = !intersection_point(other).nil?
    alias intersect? intersects?

    # @return [String]
    def to_s = "(#{p1};#{p2})"

    private

    # @param args [Array] of the constructor, but not four numbers
    # @return [Array<Numeric>]
    def coordinates_of(args)
      case args
      in [Pair, Pair] | [Edge] then args.flat_map { own(_1).coordinates }
      in [] then [0, 0, 0, 0]
      else unknown_constructor(args)
      end
    end

    # @param other [Edge]
    # @return [Point, nil] the end at which the two meet, if they are not parallel
    def corner_with(other)
      return if dx * other.dy == dy * other.dx

      [p1, p2].find { _1 == other.p1 || _1 == other.p2 }&.dup
    end

    # @param point [Point]
    # @return [Boolean] whether it lies beside the edge, and not beyond an end
    def beside?(point) = (((point.x - p1.x) * dx) + ((point.y - p1.y) * dy)).between?(0, (dx * dx) + (dy * dy))

    # @return [Float] how far off a line a point on it may lie
    def slack = family == Whole ? 0.5 : Real.tolerance

    # @param point [Point]
    # @return [Boolean]
    def in_line?(point) = ((dx * (point.y - p1.y)) - (dy * (point.x - p1.x))).abs < slack * length
  end

  # RBA::EdgePair and RBA::DEdgePair.
  module EdgePair
    # @param args [Array] nothing; a pair; or two edges, and perhaps whether their order means nothing
    def initialize(*args)
      args = [args[0].first, args[0].second, args[0].symmetric?] if args[0].is_a?(EdgePair)
      adopt([args[0], args[1]].map { _1&.family == family ? _1 : family::Edge.new(*_1) }, args[2] || false)
    end

    # Like Edge#adopt.
    # @param edges [Array<Edge>]
    # @param symmetric [Boolean]
    # @return [self]
    def adopt(edges, symmetric)
      @edges = edges
      @symmetric = symmetric
      @first, @second = symmetric && edges[1] < edges[0] ? edges.reverse : edges
      self
    end

    # @return [Edge] of a symmetric pair, the first is the lower one
    attr_reader :first, :second

    # @return [Boolean]
    def symmetric? = @symmetric

    # @return [Array<Numeric>]
    def coordinates = first.coordinates + second.coordinates

    # @param family [Module]
    # @return [EdgePair]
    def mapped(family, &block) = family::EdgePair.new(*@edges.map { _1.mapped(family, &block) }, symmetric? && family == self.family)

    # @param transform [Transform]
    # @return [EdgePair]
    def placed(transform) = transform.to::EdgePair.new(*@edges.map { _1.placed(transform) }, symmetric?)

    # @return [Edge]
    def lesser = second < first ? second : first

    # @return [Edge]
    def greater = second < first ? first : second

    # @return [Numeric]
    def perimeter = first.length + second.length

    # @return [Numeric]
    def area = normalized.polygon(0).area

    # @return [Box]
    def bbox = first.bbox + second.bbox

    # @return [EdgePair] with its edges turned so that their four ends make a clockwise loop
    def normalized
      back = @edges.map(&:swapped_points)
      choices = [@edges, back, [back[0], @edges[1]], [@edges[0], back[1]]]
      areas = choices.map { |a, b| (b.p1 - a.p1).vprod(b.p2 - a.p2) }
      best = areas.all?(&:zero?) && first.d.sprod(second.d).positive? ? 2 : areas.index(areas.min)
      self.class.new(*choices[best], symmetric?)
    end

    # @param enlargement [Numeric]
    # @return [Polygon]
    def polygon(enlargement)
      return family::Polygon.new(@edges.flat_map { [_1.p1, _1.p2] }) if enlargement.zero?

      whole = family == Whole
      found = RBA::EdgePairs.new(Layq.whole(self)).polygons(whole ? enlargement : Layq.units(enlargement.to_f)).first
      whole ? found : found.to_dtype(Layq.run.unit)
    end

    # @return [String]
    def to_s = "#{first}#{symmetric? ? '|' : '/'}#{second}"
  end

  Value.define(:Edge, Edge)
  Value.define(:EdgePair, EdgePair)
end
