# frozen_string_literal: true

module Layq
  # Turns shapes into the rows that shapes.go reads, and back. A row is a list of coordinates in database units,
  # and then a polygon's holes, whether an edge pair is symmetric, or a label's text and orientation.
  module Shapes
    class << self
      # @param coordinates [Array<Integer>]
      # @return [Array<RBA::Point>]
      def points(coordinates) = coordinates.each_slice(2).map { |x, y| RBA::Point.new(x, y) }

      # @param row [Array]
      # @return [RBA::Polygon]
      def polygon(row) = RBA::Polygon.new(points(row[0]), true).tap { |made| row[1]&.each { made.insert_hole(points(_1), true) } }

      # @param kind [String]
      # @param row [Array]
      # @return [Value]
      def read(kind, row)
        coordinates, more = row
        case kind
        when 'polygons' then polygon(row)
        when 'edges' then edge(coordinates, 0)
        when 'edge pairs' then RBA::EdgePair.allocate.adopt([edge(coordinates, 0), edge(coordinates, 4)], more || false)
        else RBA::Text.new(more, RBA::Trans.new(row[2], false, *coordinates))
        end
      end

      # @param kind [String] of the layer that takes the shape
      # @param shape [Value] in database units
      # @return [Array<Array>]
      def rows(kind, shape)
        case [kind, shape]
        in ['polygons' | 'edges', Box] then shape.area.zero? && kind == 'polygons' ? [] : rows(kind, RBA::Polygon.new(shape))
        in ['polygons' | 'edges', Path] then rows(kind, shape.polygon)
        in ['polygons', Polygon] then shape.is_empty? ? [] : [polygon_row(shape)]
        in ['edges', Polygon] then shape.each_edge.map { [_1.coordinates] }
        in ['edges', Edge] then [[shape.coordinates]]
        in ['edge pairs', EdgePair] then [[shape.coordinates, shape.symmetric?]]
        in ['labels', Text] then [[shape.position.coordinates, shape.string, shape.trans.rot]]
        else raise "a layer of #{kind} cannot take a #{shape.class}"
        end
      end

      private

      # @param list [Array<Integer>] coordinates
      # @param from [Integer] where the edge's begin
      # @return [RBA::Edge]
      def edge(list, from) = RBA::Edge.allocate.adopt(RBA::Point.new(list[from], list[from + 1]), RBA::Point.new(list[from + 2], list[from + 3]))

      # @param polygon [Polygon]
      # @return [Array]
      def polygon_row(polygon) = polygon.rings.map { _1.flat_map(&:coordinates) }.then { |hull, *holes| [hull, holes] }
    end
  end
end
