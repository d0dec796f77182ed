# frozen_string_literal: true

module Layq
  # RBA::Polygon, RBA::SimplePolygon, and the same in micrometres. The hull runs clockwise, and holes the other way.
  module Polygon
    # @param outline [Array<Point>, Box, Polygon]
    # @param raw [Boolean] whether to keep points that are no corners
    def initialize(outline = [], raw = false)
      @hull, *@holes =
        case outline
        when Array then [ring(outline, raw, -1)]
        when Box then [outline.empty? ? [] : family::Box.new(outline).corners]
        when Polygon then outline.mapped(family) { |x, y| [x, y] }.rings
        else unknown_constructor([outline])
        end
    end

    # @param hole [Array<Point>, Box]
    # @param raw [Boolean]
    # @return [void]
    def insert_hole(hole, raw = false)
      @holes << ring(hole.is_a?(Box) ? hole.corners : hole, raw, 1)
      @rings = nil
    end

    # @return [Array<Array<Point>>] the hull, then the holes in KLayout's order
    def rings = @rings ||= [@hull, *@holes.sort_by { |points| [points.size, *points.flat_map { [_1.y, _1.x] }] }]

    # @return [Array<Numeric>]
    def coordinates = rings.flatten.flat_map(&:coordinates)

    # @param family [Module]
    # @return [Polygon]
    def mapped(family, &block)
      hull, *holes = rings.map { |points| points.map { _1.mapped(family, &block) } }
      holes.each_with_object(family::Polygon.new(hull, true)) { |hole, copy| copy.insert_hole(hole, true) }
    end

    # @return [Integer]
    def holes = rings.size - 1

    # @return [Integer]
    def num_points = rings.sum(&:size)

    # @return [Integer]
    def num_points_hull = rings[0].size

    # @param index [Integer]
    # @return [Point]
    def point_hull(index) = rings[0][index]

    # @yieldparam point [Point]
    # @return [Enumerator, void]
    def each_point_hull(&) = rings[0].each(&)
    alias each_point each_point_hull

    # @param hole [Integer]
    # @yieldparam point [Point]
    # @return [Enumerator, void]
    def each_point_hole(hole, &) = rings[hole + 1].each(&)

    # @yieldparam edge [Edge]
    # @return [Enumerator, void]
    def each_edge(&) = rings.flat_map { |points| points.zip(points.rotate).map { family::Edge.new(*_1) } }.each(&)

    # @return [Box]
    def bbox = Box.around(family, rings[0])

    # @return [Numeric] twice the area
    def area2 = -rings.sum { twice_area(_1) }

    # @return [Numeric]
    def area = area2 / 2

    # @return [Numeric]
    def perimeter = family.coordinate(each_edge.sum { _1.d.length })

    # @return [Boolean]
    def is_empty? = rings[0].empty?

    # @return [Boolean]
    def is_rectilinear? = !is_empty? && each_edge.all? { [_1.dx_abs, _1.dy_abs].min <= family.tolerance }

    # @return [Boolean]
    def is_box? = num_points == 4 && is_rectilinear?

    # @return [String]
    def to_s = "(#{rings.map { _1.join(';') }.join('/')})"

    private

    # @param other [Polygon]
    # @return [void]
    def initialize_copy(other)
      super
      @holes = @holes.dup
    end

    # @param points [Array<Point>]
    # @param raw [Boolean]
    # @param sense [Integer] the sign of the ring's area
    # @return [Array<Point>] from the lowest, leftmost point
    def ring(points, raw, sense)
      points = points.map { _1.family == family ? _1 : family::Point.new(_1) }
      points = corners(points) unless raw || family == Real
      points.reverse! if (twice_area(points) * sense).negative?
      points.rotate(points.each_index.min_by { [points[_1].y, points[_1].x] } || 0)
    end

    # @param points [Array<Point>]
    # @return [Array<Point>] without those that repeat, or lie on the way from one neighbour to the other
    def corners(points)
      points = points.zip(points.rotate).filter_map { |point, after| point unless point == after }
      kept = points.zip(points.rotate(-1), points.rotate).filter_map do |point, before, after|
        point unless (point - before).vprod(after - point).zero? && (point - before).sprod(after - point).positive?
      end
      kept.size < 3 ? [] : kept
    end

    # @param points [Array<Point>]
    # @return [Numeric] above zero for a ring that runs anticlockwise
    def twice_area(points) = points.zip(points.rotate).sum { |a, b| (a.x * b.y) - (a.y * b.x) }
  end

  # RBA::Path and RBA::DPath.
  module Path
    # @return [Numeric]
    attr_reader :width, :bgn_ext, :end_ext

    # @param points [Array<Point>]
    # @param lengths [Array] the width, perhaps the extensions of the two ends, and then whether they are round
    def initialize(points, *lengths)
      @points = points.map { family::Point.new(_1) }
      @width, @bgn_ext, @end_ext = lengths.values_at(0, 1, 2).map { family.coordinate(_1 || 0) }
      @round = lengths[3] || false
    end

    # @return [Boolean]
    def is_round? = @round

    # @return [Array<Numeric>]
    def coordinates = [width, bgn_ext, end_ext, @round ? 1 : 0, *@points.flat_map(&:coordinates)]

    # @param family [Module]
    # @return [Path]
    def mapped(family, &block)
      scale = Math.hypot(*yield(1, 0).zip(yield(0, 0)).map { |a, b| a - b })
      family::Path.new(@points.map { _1.mapped(family, &block) }, width * scale, bgn_ext * scale, end_ext * scale, @round)
    end

    # @yieldparam point [Point]
    # @return [Enumerator, void]
    def each_point(&) = @points.each(&)

    # @return [Integer]
    def num_points = @points.size

    # @return [Polygon]
    def polygon
      return Layq.whole(self).polygon.to_dtype(Layq.run.unit) if family == Real

      Shapes.polygon([Host.call(:outline, coordinates)])
    end

    # @return [Box]
    def bbox = polygon.bbox

    # @return [String]
    def to_s = "(#{@points.join(';')}) w=#{Value.text(width)} bx=#{Value.text(bgn_ext)} ex=#{Value.text(end_ext)} r=#{@round}"
  end

  # RBA::Text and RBA::DText: a string at a place.
  module Text
    # @return [String]
    attr_accessor :string
    # @return [Point]
    attr_reader :position

    # @param string [String]
    # @param place [Array] a transform that only moves, or two numbers
    def initialize(string, *place)
      @string = string
      @position = family::Point.new(*((place in [Transform]) ? place[0].disp.coordinates : place))
    end

    # @return [Numeric]
    def x = position.x

    # @return [Numeric]
    def y = position.y

    # @return [Array<Numeric>]
    def coordinates = [x, y, *string.bytes]

    # @param family [Module]
    # @return [Text]
    def mapped(family) = family::Text.new(string, *yield(x, y))

    # @return [Box]
    def bbox = family::Box.new(position, position)

    # @return [String]
    def to_s = "(#{Text.quote(string)},r0 #{position})"

    # @param string [String]
    # @return [String]
    def self.quote(string) = "'#{string.gsub(/['\\]/) { "\\#{_1}" }.gsub("\n", '\n')}'"
  end

  Value.define(:Polygon, Polygon)
  Value.define(:SimplePolygon, Polygon)
  Value.define(:Path, Path)
  Value.define(:Text, Text)
end
