# frozen_string_literal: true

# A Float is micrometres, and an Integer database units.
module Layq
  class << self
    # @param length [Numeric]
    # @return [Float]
    def micrometres(length) = length.is_a?(Integer) ? length * run.unit : Float(length)

    # @param length [Numeric]
    # @return [Integer]
    def units(length) = length.is_a?(Integer) ? length : (length / run.unit).round

    # @param shapes [Object] such as a shape, or a list of them
    # @return [Object] with micrometres turned into database units
    def whole(shapes)
      return shapes.map { whole(_1) } if shapes.is_a?(Array)

      shapes.is_a?(Value) && shapes.family == Real ? shapes.to_itype(run.unit) : shapes
    end
  end

  # The units that a number may carry, as in 140.nm. Each gives a Float.
  module Units
    # A product may round otherwise than a quotient, and half of 43.nm must be what it is in KLayout.
    { um: 1.0, micron: 1.0, degree: 1.0, nm: 1e-3, mm: 1e3, m: 1e6, um2: 1.0, micron2: 1.0, nm2: 1e-6, mm2: 1e6, m2: 1e12 }
      .each { |name, factor| define_method(name) { to_f * factor } }

    # @return [Float]
    def dbu = to_f * Layq.run.unit

    Numeric.include(self)
  end
end
