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
      define_method(name) do |*args|
        args = RBA::Vector.new(*args).coordinates if args in [Pair]
        apply(name, *args.each_with_index.map { |arg, i| i == 1 && FRACTIONS.include?(name) ? arg : whole(arg) })
      end
    end

    { members_of: :in, not_members_of: :not_in, transformed_icplx: :transformed, transform_icplx: :transform }
      .each { |name, same| alias_method name, same }

    { and_with: :&, or_with: :|, not_with: :-, xor_with: :^, join_with: :+, smooth: :smoothed, round_corners: :rounded_corners,
      select_inside_part: :inside_part, select_outside_part: :outside_part }.each do |name, copying|
      define_method(name) { |*args| take(public_send(copying, *args)) }
    end

    # Each takes a value, or a least and a greatest; and then whether to select the others.
    %i[area perimeter length distance bbox_width bbox_height bbox_min bbox_max].each do |measure|
      define_method(:"split_with_#{measure}") { |*limits| [false, true].map { public_send(:"with_#{measure}", *limits, _1) } }
      define_method(:"with_#{measure}") { |*limits, inverse| apply(:"#{inverse ? 'without' : 'with'}_#{measure}", *limits.map { whole(_1) }) }
    end

    %i[area_ratio relative_height bbox_aspect_ratio].each do |ratio|
      define_method(:"with_#{ratio}") do |*limits, inverse|
        Layq.unsupported("with_#{ratio} with a choice of ends to include") if limits.any? { _1 in true | false }
        apply(:"#{inverse ? 'without' : 'with'}_#{ratio}", *limits)
      end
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

    # @param other [Collection]
    # @return [Array<Collection>] the shapes that it has too, and the others
    def in_and_out(other) = [self.in(other), not_in(other)]

    # @return [self]
    def remove_properties = take(apply(:remove_props))

    # @param other [Collection] that takes these shapes and flags, and gives its own
    # @return [self]
    def swap(other)
      ours, theirs = [self, other].map { _1.reference.first(3) }
      other.assign(*ours)
      assign(*theirs)
    end

    # @param args [Array] as for #merged
    # @return [self]
    def merge(*args) = take(merged(*args))

    private

    # @param arg [Object]
    # @return [Object] with any length in it taken as database units
    def whole(arg)
      case arg
      when Float then arg.to_i
      when Transform then arg.from == arg.to ? arg.taking(Whole) : arg
      when Box, Polygon, Path then is_a?(RBA::Region) ? RBA::Region.new(arg) : arg
      else arg
      end
    end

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
    type = const_set(name, Class.new).include(Layq::Methods, Layq::Collection, Enumerable, Layq::Predicates, Layq::Partial)
    type.const_set(:KIND, kind)
    type.alias_method(:size, :count) unless name == :Region
  end

  # Polygons.
  class Region
    # The treatments of corners, by the number that KLayout gives them.
    LIMITS = { 0 => :diamond_limit, 1 => :octagon_limit, 2 => :square_limit, 3 => :acute_limit, 5 => :no_limit }.freeze
    private_constant :LIMITS

    # @param box [Layq::Box, nil] within which to measure
    # @return [Integer]
    def area(box = nil)
      return ask(:area) if box.nil? || box.empty?

      (merged_semantics? ? self & box : narrowed(Box.new(box), :clip)).area
    end

    # @return [Integer]
    def perimeter = ask(:length)

    # @param args [Array] a distance or a vector, and perhaps a mode; or x, y and a mode
    # @param mode [Numeric, nil] in place of the last of those
    # @return [Region]
    def sized(*args, mode: nil)
      args = [*Vector.new(args[0]).coordinates, args[1] || mode || 2] if args[0].is_a?(Layq::Pair)
      Layq.unsupported("#{self.class}#sized with these arguments") unless args.all?(Numeric) && args.size.between?(1, 3)
      mode = args.pop if args.size > (mode ? 2 : 1)
      apply(:sized, *args.map(&:to_i), Layq::Word.new(LIMITS.fetch((mode || 2).to_i) { Layq.unsupported("the sizing mode #{mode}") }))
    end

    # @param args [Array] nothing, to count; or as for #sized
    # @param options [Hash] as for #sized
    # @return [Integer, self]
    def size(*args, **options) = args.empty? ? count : take(sized(*args, **options))

    # @param args [Array] a number of holes, or a least and one more than the greatest; and then whether to select the others
    # @return [Region]
    def with_holes(*args)
      *limits, inverse = args.map { whole(_1) }
      limits[1] &&= limits[1] - 1
      apply(inverse ? :without_holes : :with_holes, *limits)
    end

    # @param x [Numeric]
    # @param y [Numeric]
    # @return [EdgePairs] the corners that lie off the grid
    def grid_check(x, y) = apply(:ongrid, x.to_i, y.to_i)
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

  # Labels.
  class Texts
    # @param half [Numeric] of each square's side
    # @return [Region]
    def polygons(half = 1) = apply(:polygons, half.to_i)
    alias extents polygons

    # @param pattern [String] a glob
    # @param inverse [Boolean]
    # @return [Texts]
    def with_match(pattern, inverse) = apply(inverse ? :texts_not : :texts, Layq::Word.new(:pattern, pattern.to_s))

    # @param text [String]
    # @param inverse [Boolean]
    # @return [Texts]
    def with_text(text, inverse) = with_match(text.to_s.gsub(/\W/) { "\\#{_1}" }, inverse)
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
