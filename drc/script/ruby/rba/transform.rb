# frozen_string_literal: true

module Layq
  # RBA's transforms. Each mirrors about x, magnifies and turns, and then moves.
  module Transform
    COMPLEX = { [Whole, Whole] => :ICplxTrans, [Real, Real] => :DCplxTrans, [Whole, Real] => :CplxTrans, [Real, Whole] => :VCplxTrans }.freeze
    private_constant :COMPLEX

    # @return [Float]
    attr_reader :mag

    # @param name [Symbol]
    # @param from [Module] the family that it takes
    # @param to [Module] the family that it gives
    # @param form [Module]
    # @return [void]
    def self.define(name, from, to, form)
      type = RBA.const_set(name, Class.new).include(form, Transform, Predicates, Partial)
      from.const_set(:Trans, type) if form == Simple
      type.define_method(:from) { from }
      type.define_method(:to) { to }
      %i[R0 R90 R180 R270 M0 M45 M90 M135].each_with_index do |code, i|
        type.const_set(code, type.allocate.assign(1.0, 90 * (i % 4), i >= 4, []))
      end
    end

    # @param from [Module]
    # @param to [Module]
    # @return [Class]
    def self.complex(from, to) = RBA.const_get(COMPLEX.fetch([from, to]))

    # @param mag [Numeric]
    # @param degrees [Numeric]
    # @param mirror [Boolean]
    # @param step [Array] nothing, a vector, or its two numbers
    # @return [self]
    def assign(mag, degrees, mirror, step)
      raise "a magnification cannot be #{mag}" unless mag.positive?

      @mag = mag.to_f
      @degrees = degrees.to_f % 360
      @mirror = mirror ? true : false
      @disp = (is_a?(Simple) ? to : Real)::Vector.new(*step)
      self
    end

    # @return [Array] magnification, degrees, mirror, x and y
    def parts = [mag, @degrees, @mirror, @disp.x, @disp.y]

    # @return [Vector]
    def disp = to::Vector.new(@disp)

    # @param step [Vector]
    # @return [void]
    def disp=(step)
      assign(*parts.first(3), [to::Vector.new(step)])
    end

    # @param on [Boolean]
    # @return [void]
    def mirror=(on)
      @mirror = on ? true : false
    end

    # @return [Integer] whole quarter turns, and 4 more if it mirrors
    def rot = ((@degrees + 1e-10) / 90).floor.modulo(4) + (@mirror ? 4 : 0)

    # @return [Boolean]
    def is_mirror? = @mirror

    # @return [Boolean]
    def is_unity? = parts == [1, 0, false, 0, 0]

    # @param family [Module] of what is to be transformed
    # @return [Transform] with the same numbers
    def taking(family)
      return self if from == family

      target = from == to ? family : to
      is_a?(Simple) ? family::Trans.new(self) : Transform.complex(family, target).new(self)
    end

    # @param length [Numeric]
    # @return [Numeric]
    def ctrans(length) = to.coordinate(from.argument(length) * mag)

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
    def apply(x, y) = turn(x, y).zip(@disp.coordinates).map(&:sum)

    # @param other [Transform, Value, Numeric]
    # @return [Transform, Value, Numeric] other, and then this
    def *(other)
      return ctrans(other) if other.is_a?(Numeric)
      return other.in_family(from).placed(self) unless other.is_a?(Transform)

      other = other.taking(from) if is_a?(Simple) && other.is_a?(Simple)
      scale, degrees, mirror, *step = other.parts
      degrees = @degrees + (@mirror ? -degrees : degrees)
      kind(other.from, to, other).assign(mag * scale, degrees, @mirror ^ mirror, [Real::Vector.new(*apply(*step))])
    end
    alias trans *

    # @return [Transform]
    def inverted
      back = kind(to, from, self).assign(1 / mag, @mirror ? @degrees : -@degrees, @mirror, [])
      back.assign(*back.parts.first(3), [Real::Vector.new(*back.turn(-@disp.x, -@disp.y))])
    end

    # @return [self]
    def invert = inverted.parts.then { |*rest, x, y| assign(*rest, [x, y]) }

    # @param other [Object]
    # @return [Boolean]
    def ==(other) = other.instance_of?(self.class) && to_s == other.to_s

    # @return [String]
    def to_s
      turn = @mirror ? "m#{Value.text(@degrees / 2)}" : "r#{Value.text(@degrees)}"
      is_a?(Simple) ? "#{turn} #{@disp}" : format('%<turn>s *%<mag>.9g %<step>s', turn:, mag:, step: @disp)
    end
    alias inspect to_s
    alias eql? ==

    # @return [Integer]
    def hash = to_s.hash

    # @return [Hash] in micrometres
    def fields
      Layq.unsupported("a #{self.class} on a layer") unless from == to
      dx, dy = @disp.coordinates.map { to == Whole ? _1 * Layq.run.unit : _1 }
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

      Transform.complex(from, to).allocate
    end

    # RBA::Trans and RBA::DTrans, which turn by quarters and do not magnify.
    module Simple
      # @param args [Array] quarter turns and whether to mirror, or a transform; and a move
      def initialize(*args)
        case args
        in [] | [Pair] | [Numeric, Numeric] then assign(1, 0, false, args)
        in [Numeric => turns, true | false => mirror, *step] then assign(1, 90 * turns.to_i, mirror || turns > 3, step)
        in [Numeric => turns] then assign(1, 90 * turns.to_i, turns.to_i & 4 == 4, [])
        in [Transform => other, *step] then assign(1, 90 * other.rot, other.is_mirror?, [to::Vector.new(*step) + other.disp])
        else Layq.unsupported("#{self.class}.new(#{args.map(&:class).join(', ')})")
        end
      end

      # @return [Integer] in quarter turns
      def angle = @degrees.to_i / 90

      # @param turns [Numeric]
      # @return [void]
      def angle=(turns)
        @degrees = 90.0 * (turns.to_i % 4)
      end

      # @param unit [Numeric]
      # @return [Transform]
      def to_dtype(unit = 1.0) = Real::Trans.new(rot, false, disp.to_dtype(unit))

      # @param unit [Numeric]
      # @return [Transform]
      def to_itype(unit = 1.0) = Whole::Trans.new(rot, false, disp.to_itype(unit))
    end

    # The transforms of any angle and magnification.
    module Complex
      # @param args [Array] magnification, degrees, whether to mirror, and a move; or a part of that; or a transform
      def initialize(*args)
        case args
        in [Float => mag, Numeric => degrees] if to == Whole then assign(mag, degrees, false, [])
        in [] | [Pair] | [Numeric, Numeric] then assign(1, 0, false, [to::Vector.new(*args)])
        in [Numeric => mag] then assign(mag, 0, false, [])
        in [Numeric => mag, Numeric => degrees, true | false => mirror, *step] then assign(mag, degrees, mirror, [to::Vector.new(*step)])
        in [Transform => other] then assign(*other.parts.first(3), other.parts.last(2))
        else Layq.unsupported("#{self.class}.new(#{args.map(&:class).join(', ')})")
        end
      end

      # @return [Float] in degrees
      def angle = @degrees

      # @param degrees [Numeric]
      # @return [void]
      def angle=(degrees)
        @degrees = degrees.to_f % 360
      end

      # @param mag [Numeric]
      # @return [void]
      def mag=(mag)
        assign(mag, @degrees, @mirror, [@disp])
      end

      # @return [Boolean]
      def is_mag? = (mag - 1).abs > 1e-10

      # @return [Boolean]
      def is_ortho? = (@degrees.round(8) % 90).zero?

      # @return [Boolean]
      def is_complex? = is_mag? || !is_ortho?
    end

    define(:Trans, Whole, Whole, Simple)
    define(:DTrans, Real, Real, Simple)
    define(:ICplxTrans, Whole, Whole, Complex)
    define(:DCplxTrans, Real, Real, Complex)
    define(:CplxTrans, Whole, Real, Complex)
    define(:VCplxTrans, Real, Whole, Complex)
  end
end
