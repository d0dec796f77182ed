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

    # @param shape [Value]
    # @return [Value] in database units
    def whole(shape) = shape.family == Whole ? shape : shape.to_itype(run.unit)
  end

  # The units that a number may carry, as in 140.nm. Each gives a Float.
  module Units
    { um: 1.0, micron: 1.0, degree: 1.0, mm: 1e3, m: 1e6, um2: 1.0, micron2: 1.0, mm2: 1e6, m2: 1e12 }.each do |name, factor|
      define_method(name) { to_f * factor }
    end

    # @return [Float]
    def nm = to_f / 1e3

    # @return [Float]
    def nm2 = to_f / 1e6

    # @return [Float]
    def dbu = to_f * Layq.run.unit

    Numeric.include(self)
  end
end
