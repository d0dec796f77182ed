# frozen_string_literal: true

module Layq
  # RBA's transforms. Each mirrors about x, magnifies and turns, and then moves.
  module Transform
    # @return [Float]
    attr_reader :mag
    # @return [Vector]
    attr_reader :disp

    # @param name [Symbol]
    # @param from [Module] the family that it takes
    # @param to [Module] the family that it gives
    # @param form [Module]
    # @return [void]
    def self.define(name, from, to, form)
      type = RBA.const_set(name, Class.new).include(form, Transform, Partial)
      type.define_method(:from) { from }
      type.define_method(:to) { to }
      %i[R0 R90 R180 R270 M0 M45 M90 M135].each_with_index do |code, i|
        type.const_set(code, type.allocate.assign(1.0, 90 * (i % 4), i >= 4, []))
      end
    end

    # @param mag [Numeric]
    # @param degrees [Numeric]
    # @param mirror [Boolean]
    # @param step [Array] nothing, a vector, or its two numbers
    # @return [self]
    def assign(mag, degrees, mirror, step)
      @mag = mag.to_f
      @degrees = degrees.to_f % 360
      @mirror = mirror ? true : false
      @disp = (is_a?(Simple) ? to : Real)::Vector.new(*step)
      self
    end

    # @return [Array] magnification, degrees, mirror, x and y
    def parts = [mag, @degrees, @mirror, disp.x, disp.y]

    # @return [Boolean]
    def is_mirror? = @mirror

    # @return [Boolean]
    def is_unity? = parts == [1, 0, false, 0, 0]

    # @param family [Module] of what is transformed
    # @return [Module] that of the result
    def target(family) = from == to ? family : to

    # @param x [Numeric]
    # @param y [Numeric]
    # @return [Array<Float>] without the move
    def turn(x, y)
      cos, sin = [Math.cos(@degrees * Math::PI / 180), Math.sin(@degrees * Math::PI / 180)].map { (@degrees % 90).zero? ? _1.round : _1 }
      y = -y if @mirror
      [mag * ((cos * x) - (sin * y)), mag * ((sin * x) + (cos * y))]
    end

    # @param x [Numeric]
    # @param y [Numeric]
    # @return [Array<Float>]
    def apply(x, y) = turn(x, y).zip(disp.coordinates).map(&:sum)

    # @param other [Transform, Value]
    # @return [Transform, Value] other, and then this
    def *(other)
      return other.transformed(self) unless other.is_a?(Transform)

      scale, degrees, mirror, *step = other.parts
      kind(other.from, to, other).assign(mag * scale, @degrees + (@mirror ? -degrees : degrees), @mirror ^ mirror, apply(*step))
    end
    alias trans *

    # @return [Transform]
    def inverted
      back = kind(to, from, self).assign(1 / mag, @mirror ? @degrees : -@degrees, @mirror, [])
      back.assign(*back.parts.first(3), back.turn(-disp.x, -disp.y))
    end

    # @param other [Object]
    # @return [Boolean]
    def ==(other) = other.instance_of?(self.class) && to_s == other.to_s

    # @return [String]
    def to_s = [@mirror ? "m#{Value.text(@degrees / 2)}" : "r#{Value.text(@degrees)}", *("*#{Value.text(mag)}" unless is_a?(Simple)), disp].join(' ')

    # @return [Hash] in micrometres
    def fields
      Layq.unsupported("a #{self.class} on a layer") unless from == to
      dx, dy = disp.coordinates.map { to == Whole ? _1 * Layq.run.unit : _1 }
      { magnification: mag, degrees: @degrees, mirror: @mirror, dx:, dy: }
    end

    # @return [Hash] as value.go reads it
    def to_layq = Host.encode(fields)

    private

    # @param from [Module]
    # @param to [Module]
    # @param other [Transform]
    # @return [Transform] a blank one of the class that joins this and other
    def kind(from, to, other)
      return self.class.allocate if is_a?(Simple) && other.is_a?(Simple)

      RBA.const_get({ [Whole, Whole] => :ICplxTrans, [Real, Real] => :DCplxTrans, [Whole, Real] => :CplxTrans }.fetch([from, to], :VCplxTrans)).allocate
    end

    # RBA::Trans and RBA::DTrans, which turn by quarters and do not magnify.
    module Simple
      # @param args [Array] quarter turns and whether to mirror, or a transform; and a move
      def initialize(*args)
        case args
        in [] | [Pair] | [Numeric, Numeric] then assign(1, 0, false, args)
        in [Integer => turns, true | false => mirror, *step] then assign(1, 90 * turns, mirror || turns > 3, step)
        in [Integer => turns] then assign(1, 90 * turns, turns > 3, [])
        in [Transform => other, *step] then assign(*other.parts.first(3), [other.disp + other.disp.class.new(*step)])
        else Layq.unsupported("#{self.class}.new(#{args.map(&:class).join(', ')})")
        end
      end

      # @return [Integer] in quarter turns
      def angle = @degrees.to_i / 90
    end

    # The transforms of any angle and magnification.
    module Complex
      # @param args [Array] magnification, degrees, whether to mirror, and a move; or a part of that; or a transform
      def initialize(*args)
        case args
        in [] | [Pair] | [Numeric, Numeric] then assign(1, 0, false, args)
        in [Numeric => mag] then assign(mag, 0, false, [])
        in [Numeric => mag, Numeric => degrees, true | false => mirror, *step] then assign(mag, degrees, mirror, step)
        in [Transform => other] then assign(*other.parts.first(3), [other.disp])
        else Layq.unsupported("#{self.class}.new(#{args.map(&:class).join(', ')})")
        end
      end

      # @return [Float] in degrees
      def angle = @degrees
    end

    define(:Trans, Whole, Whole, Simple)
    define(:DTrans, Real, Real, Simple)
    define(:ICplxTrans, Whole, Whole, Complex)
    define(:DCplxTrans, Real, Real, Complex)
    define(:CplxTrans, Whole, Real, Complex)
    define(:VCplxTrans, Real, Whole, Complex)
  end
end
