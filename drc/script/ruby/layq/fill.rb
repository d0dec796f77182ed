# frozen_string_literal: true

module Layq
  # One use of the operation fill, in database units.
  class Fill
    # @return [RBA::Region] the script's own, and a copy of what it held
    attr_reader :given, :room
    # @return [RBA::Box] the footprint, within its cell
    attr_reader :box

    # @param given [RBA::Region]
    # @param box [RBA::Box]
    # @param steps [Array<Pair, nil>] to the next column and to the next row, unless the footprints abut
    def initialize(given, box, *steps)
      raise 'fill needs a layer of polygons' unless given.is_a?(RBA::Region)
      raise 'the footprint of a fill cell must have an area' unless box.area.positive?

      Layq.unsupported('the fill of a raw layer') unless given.merged_semantics?
      @given = given
      @room = given.dup
      @box = box
      @options = %i[hstep vstep].zip(steps).filter_map { |name, step| Word.new(name, *RBA::Vector.new(step).coordinates) if step }
    end

    # @param origin [Pair, nil] nil to choose one for each polygon
    # @return [self]
    def from(origin) = tap { @options << (origin ? Word.new(:origin, *origin.coordinates) : Word.new(:auto_origin)) }

    # @param gap [RBA::Vector] between the footprints of different rounds
    # @return [self]
    def repeated(gap) = tap { @options.push(Word.new(:multi_origin), Word.new(:fill_margin, *gap.coordinates)) }

    # @param margin [RBA::Vector] around each footprint, that must fit too
    # @return [self]
    def keeping(margin) = tap { @options << Word.new(:margin, *margin.coordinates) }

    # @return [RBA::Region]
    def footprints = @footprints ||= room.apply(:fill, box.width, box.height, *@options)

    # @param gap [RBA::Vector]
    # @param part [RBA::Region] of the room
    # @return [RBA::Region] what lies that far from the footprints
    def left(gap, part = room) = part - (gap.coordinates.all?(&:zero?) ? footprints : footprints.sized(gap))
  end
end
