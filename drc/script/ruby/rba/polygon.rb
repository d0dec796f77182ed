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
        when Polygon then rings_of(own(outline))
        else unknown_constructor([outline])
        end
    end

    # @param hole [Array<Point>, Box]
    # @param raw [Boolean]
    # @return [self]
    def insert_hole(hole, raw = false)
      @holes << ring(hole.is_a?(Box) ? hole.corners : hole, raw, 1)
      @rings = nil
      self
    end

    # @return [Array<Array<Point>>] the hull, then the holes in KLayout's order
    def rings = @rings ||= [@hull, *@holes.sort_by { |points| [points.size, *points.flat_map { [_1.y, _1.x] }] }]

    # @return [Array<Numeric>]
    def coordinates = rings.flatten.flat_map(&:coordinates)

    # @param family [Module]
    # @return [Polygon]
    def mapped(family, &block)
      hull, *holes = rings.map { |points| points.map { _1.mapped(family, &block) } }
      holes.each_with_object((simple? ? family::SimplePolygon : family::Polygon).new(hull, true)) { |hole, copy| copy.insert_hole(hole, true) }
    end

    # @return [Integer]
    def holes = rings.size - 1

    # @return [Integer]
    def num_points = rings.sum(&:size)

    # @return [Integer]
    def num_points_hull = rings[0].size

    # @param index [Integer]
    # @return [Point]
    def point_hull(index) = point_hole(-1, index)
    alias point point_hull

    # @param hole [Integer]
    # @param index [Integer]
    # @return [Point] the origin, if there is no such point
    def point_hole(hole, index) = (rings.dig(hole + 1, index).dup unless index.negative?) || family::Point.new

    # @param hole [Integer]
    # @return [Integer]
    def num_points_hole(hole) = rings[hole + 1]&.size || 0

    # @param points [Array<Point>]
    # @return [void]
    def hull=(points)
      @hull = ring(points, false, -1)
      @rings = nil
    end

    # @param transform [Transform]
    # @return [self]
    def transform(transform) = become(own(transformed(transform)).tap(&:rings))

    # @param by [Array] as for #moved
    # @return [self]
    def move(*by) = become(moved(*by).tap(&:rings))

    # @param factor [Numeric]
    # @return [Polygon]
    def *(factor) = mapped(family) { |x, y| [x * factor, y * factor] }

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
    def is_halfmanhattan? = each_edge.all? { [_1.dx_abs, _1.dy_abs, (_1.dx_abs - _1.dy_abs).abs].min <= family.tolerance }

    # @return [Boolean]
    def is_box? = num_points == 4 && is_rectilinear?

    # @return [String]
    def to_s = "(#{rings.map { _1.join(';') }.join('/')})"

    private

    # @return [Boolean]
    def simple? = is_a?(family::SimplePolygon)

    # @param other [Polygon]
    # @return [Array<Array<Point>>]
    def rings_of(other) = simple? && other.holes.positive? ? unknown_constructor([other]) : other.rings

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

    # @param points [Array<Point>, Path]
    # @param lengths [Array] the width, perhaps the extensions of the two ends, and then whether they are round
    def initialize(points = [], *lengths)
      points, *lengths = own(points).then { [_1.each_point.to_a, _1.width, _1.bgn_ext, _1.end_ext, _1.is_round?] } if points.is_a?(Path)
      @points = points.map { family::Point.new(_1) }
      @width, @bgn_ext, @end_ext = lengths.values_at(0, 1, 2).map { family.argument(_1 || 0) }
      @round = lengths[3] || false
    end

    # @return [Boolean]
    def is_round? = @round

    %i[bgn_ext end_ext].each { |name| define_method(:"#{name}=") { instance_variable_set(:"@#{name}", family.argument(_1)) } }

    # @return [Numeric]
    def length = family.coordinate(@points.each_cons(2).sum { |a, b| a.distance(b) } + bgn_ext + end_ext)

    # @return [Array<Numeric>]
    def coordinates = [width, bgn_ext, end_ext, @round ? 1 : 0, *@points.flat_map(&:coordinates)]

    # @param family [Module]
    # @return [Path]
    def mapped(family, &block)
      scale = Math.hypot(*yield(1, 0).zip(yield(0, 0)).map { |a, b| a - b })
      lengths = [width, bgn_ext, end_ext].map { family.coordinate(_1 * scale) }
      family::Path.new(@points.map { _1.mapped(family, &block) }, *lengths, @round)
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

  # RBA::Text and RBA::DText: a string that a simple transform places.
  module Text
    # @return [String]
    attr_reader :string
    # @return [Transform]
    attr_reader :trans

    # @param args [Array] nothing; a text; or a string, and a transform, a vector or two numbers
    def initialize(*args)
      case args
      in [] then adopt('', family::Trans.new)
      in [Text => other] then adopt(other.string, other.trans)
      in [string, Transform::Simple | Pair => place] then adopt(string, place)
      in [string, Numeric => x, Numeric => y] then adopt(string, family::Vector.new(x, y))
      else unknown_constructor(args)
      end
    end

    # @param string [Object]
    # @return [void]
    def string=(string)
      @string = string.to_s
    end

    # @param place [Transform, Pair]
    # @return [void]
    def trans=(place)
      @trans = family::Trans.new(place)
    end

    # @return [Point]
    def position = trans.disp.to_p

    # @return [Numeric]
    def x = position.x

    # @return [Numeric]
    def y = position.y

    # @return [Array<Numeric>]
    def coordinates = [x, y, trans.rot, *string.bytes]

    # @param family [Module]
    # @return [Text]
    def mapped(family, &) = family::Text.new(string, family::Trans.new(trans.rot, false, position.mapped(family, &)))

    # @param transform [Transform]
    # @return [Text] turned by whole quarters
    def placed(transform) = super.tap { _1.trans = _1.trans.class.new((transform * trans).rot, false, _1.position) }

    # @return [Box]
    def bbox = family::Box.new(position, position)

    # @return [String]
    def to_s = "(#{Text.quote(string)},#{trans})"

    # @param string [String]
    # @return [String]
    def self.quote(string) = "'#{string.gsub(/['\\]/) { "\\#{_1}" }.gsub("\n", '\n')}'"

    private

    # @param string [Object]
    # @param place [Transform, Pair]
    # @return [void]
    def adopt(string, place)
      self.string = string
      self.trans = place
    end
  end

  Value.define(:Polygon, Polygon)
  Value.define(:SimplePolygon, Polygon)
  Value.define(:Path, Path)
  Value.define(:Text, Text)
end
