# frozen_string_literal: true

module Layq
  # The methods of collections, in the words of the table of operations.
  module Methods
    # Those that take the same arguments as a layer's.
    SAME = %i[& | - ^ + and or not xor join andnot holes hulls rectangles non_rectangles squares non_squares rectilinear non_rectilinear
              edges first_edges second_edges polygons extents inside_part outside_part intersections in not_in extended extended_in extended_out
              pull_inside pull_interacting pull_overlapping moved move transformed transform snapped snap smoothed rounded_corners
              start_segments end_segments centers].freeze
    SELECTIONS = %i[interacting inside outside overlapping covering].flat_map { [_1, :"not_#{_1}", :"select_#{_1}", :"select_not_#{_1}", :"split_#{_1}"] }
    FRACTIONS = %i[start_segments end_segments centers].freeze

    (SAME + SELECTIONS).each do |name|
      define_method(name) { |*args| apply(name, *args.each_with_index.map { |arg, i| i == 1 && FRACTIONS.include?(name) ? arg : whole(arg) }) }
    end

    # Each takes a value, or a least and a greatest; and then whether to select the others.
    %i[area perimeter length distance bbox_width bbox_height bbox_min bbox_max].each do |measure|
      define_method(:"with_#{measure}") { |*limits, inverse| apply(:"#{inverse ? 'without' : 'with'}_#{measure}", *limits.map { whole(_1) }) }
    end

    { with_angle: [], with_angle_both: [Word.new(:both)] }.each do |name, words|
      define_method(name) do |*args|
        Layq.unsupported("#{name} with a choice of ends to include") unless args.count { _1 in true | false } == 1
        apply(args.last ? :without_angle : :with_angle, *args[..-2], *words)
      end
    end

    %i[width space notch isolated].each { |check| define_method(:"#{check}_check") { |*args| apply(check, *check_arguments(*args)) } }

    { separation: :separation, overlap: :overlap, enclosing: :enclosing, enclosed: :enclosed, inside: :enclosed }.each do |name, check|
      define_method(:"#{name}_check") { |other, *args| apply(check, other, *check_arguments(*args)) }
    end

    # @param args [Array] perhaps the minimum coherence, and perhaps the least number of shapes that overlap
    # @return [Collection]
    def merged(*args)
      from = dup
      from.min_coherence = args.shift if args.size == 2
      from.apply(:merged, *args.select { _1 > 1 })
    end

    # @param args [Array] as for #merged
    # @return [self]
    def merge(*args) = take(merged(*args))

    private

    # @param arg [Object]
    # @return [Object] a length as an Integer, and anything else as it is
    def whole(arg) = arg.is_a?(Float) ? arg.to_i : arg

    # @param distance [Numeric]
    # @param options [Array] whole edges, the metric, the angle limit, the least and greatest projection, and shielding
    # @return [Array]
    def check_arguments(distance, *options)
      Layq.unsupported('a check of a collection with these options') if options.size > 6 || options.any?(Hash)
      whole_edges, metric, angle, least, most, shielded = options
      [distance.to_i, (Word.new(:whole_edges) if whole_edges), metric, (Word.new(:angle_limit, angle) if angle),
       (Word.new(:projection_limits, least&.to_i, most&.to_i) if least || most), (Word.new(:transparent) if shielded == false)].compact
    end
  end
end

module RBA
  { Region: 'polygons', Edges: 'edges', EdgePairs: 'edge pairs', Texts: 'labels' }.each do |name, kind|
    type = const_set(name, Class.new).include(Layq::Methods, Layq::Collection, Enumerable, Layq::Partial)
    type.const_set(:KIND, kind)
    type.alias_method(:size, :count) unless name == :Region
  end

  # Polygons.
  class Region
    # The treatments of corners, by the number that KLayout gives them.
    LIMITS = { 0 => :diamond_limit, 1 => :octagon_limit, 2 => :square_limit, 3 => :acute_limit, 5 => :no_limit }.freeze
    private_constant :LIMITS

    # @return [Integer]
    def area = ask(:area)

    # @return [Integer]
    def perimeter = ask(:length)

    # @param args [Array<Integer>] a distance; a distance and a mode; or x, y and a mode
    # @return [Region]
    def sized(*args)
      Layq.unsupported("#{self.class}#sized with these arguments") unless args.all?(Numeric) && args.size.between?(1, 3)
      mode = args.size > 1 ? args.pop : 2
      apply(:sized, *args.map(&:to_i), Layq::Word.new(LIMITS.fetch(mode) { Layq.unsupported("the sizing mode #{mode}") }))
    end

    # @param args [Array<Integer>] nothing, to count; or as for #sized
    # @return [Integer, self]
    def size(*args) = args.empty? ? count : take(sized(*args))
  end

  # Edges.
  class Edges
    { OrthoEdges: :ortho, DiagonalEdges: :diagonal_only, OrthoDiagonalEdges: :diagonal }.each { |name, word| const_set(name, Layq::Word.new(word)) }

    # @return [Integer]
    def length = ask(:length)
  end

  # Edge pairs.
  class EdgePairs
    # @param args [Array] as for a collection, or two edges
    # @return [self]
    def insert(*args) = super((args in [Edge, Edge]) ? EdgePair.new(*args) : args.first)
  end

  # How distances are measured.
  module Metrics
    %i[Euclidian Square Projection].each { |name| [self, Region, Edges].product([Layq::Word.new(name.downcase)]) { |home, word| home.const_set(name, word) } }
  end

  # Which edges that touch are too close.
  module ZeroDistanceMode
    extend Layq::Partial::Statics

    { NeverIncludeZeroDistance: :without_touching_edges, IncludeZeroDistanceWhenOverlapping: :without_touching_corners,
      IncludeZeroDistanceWhenCollinearAndTouching: :collinear_touching }.each { |name, word| const_set(name, Layq::Word.new(word)) }
  end
end
