# frozen_string_literal: true

module Layq
  # What a script has added to a layout, and layq has not yet put there. Cells go by their names, and lengths are in database units.
  class Changes
    def initialize
      @cells = []
      @cleared = []
      @shapes = {}
      @placements = []
      @fills = []
    end

    # @return [Boolean]
    def empty? = [@cells, @cleared, @shapes, @placements, @fills].all?(&:empty?)

    # @param layer [Array<Integer>] a number and a datatype
    # @return [Boolean] whether the changes may bear on that layer
    def touch?(layer) = @places_old_cell || @cleared.include?(layer) || @shapes.each_key.any? { _1[1] == layer }

    # @param cell [String]
    # @return [Boolean]
    def creates?(cell) = @cells.include?(cell)

    # @param wanted [String]
    # @yieldparam name [String]
    # @yieldreturn [Boolean] whether the layout has a cell of that name
    # @return [String] the name of a new cell, with a number after it if it is taken
    def create(wanted)
      name = wanted
      number = 0
      name = "#{wanted}$#{number += 1}" while @cells.include?(name) || yield(name)
      @cells << name
      name
    end

    # Takes the shapes that the layout has had so far off a layer.
    # @param info [RBA::LayerInfo]
    # @return [void]
    def clear(info) = @cleared << numbers(info)

    # @param cell [String]
    # @param info [RBA::LayerInfo]
    # @param shapes [Value, Collection]
    # @return [void]
    def draw(cell, info, shapes)
      type = shapes.is_a?(Collection) ? shapes.class : Collection.taking(shapes) || Layq.unsupported("a #{shapes.class} in a cell")
      drawn = @shapes[[cell, numbers(info), info.name]] ||= []
      return drawn << shapes.dup if shapes.is_a?(Collection)

      drawn << type.new unless drawn.last.is_a?(type)
      drawn.last.insert(shapes)
    end

    # @param cell [String]
    # @param child [String]
    # @param array [Hash] as edit.go reads a placement
    # @return [void]
    def place(cell, child, array) = @placements << placing(cell, child).merge(array)

    # @param cell [String]
    # @param child [String]
    # @param fill [Fill]
    # @return [void]
    def fill(cell, child, fill) = @fills << placing(cell, child).merge(corner: fill.box.p1.coordinates, footprints: fill.footprints.reference)

    # Makes a cell of a pattern, and fills with it.
    # @param cell [String]
    # @param pattern [DRC::DRCFillCell]
    # @param use [Fill]
    # @yieldparam name [String] as for #create
    # @return [void]
    def fill_with(cell, pattern, use, &)
      child = create(pattern.cell_name, &)
      pattern.drawn.each { draw(child, *_1) }
      fill(cell, child, use).last[:pattern] = true
    end

    # @return [Boolean]
    def patterns? = @fills.any? { _1[:pattern] }

    # @return [Hash] as edit.go reads it
    def to_layq
      shapes = @shapes.flat_map { |(cell, layer, name), drawn| drawn.map { { cell:, layer:, name:, shapes: _1.reference } } }
      { cells: @cells, cleared: @cleared, shapes:, placements: @placements, fills: @fills }
    end

    private

    # @param info [RBA::LayerInfo]
    # @return [Array<Integer>]
    def numbers(info) = info.layer.negative? ? Layq.unsupported('a change to a layer that has no number') : [info.layer, info.datatype]

    # @param cell [String]
    # @param child [String]
    # @return [Hash]
    def placing(cell, child)
      @places_old_cell ||= !@cells.include?(child)
      { cell:, child: }
    end
  end
end
