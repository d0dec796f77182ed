# frozen_string_literal: true

module DRC
  # The shapes that fill repeats, and the footprint that they need. All its lengths are micrometres, even whole numbers.
  class DRCFillCell
    include Layq::Partial

    # @return [String] of the cell that it becomes
    attr_reader :cell_name
    # @return [Array<Array>] each a LayerInfo and a shape, in database units
    attr_reader :drawn

    # @param name [String]
    def initialize(name)
      @cell_name = name.to_str
      @drawn = []
    end

    # @param args [Array] a layer as for output, and its shapes
    # @return [self]
    def shape(*args)
      shapes, spec = args.partition { _1.is_a?(Layq::Value) }
      info = OutputChannel.layer_info(spec) || Layq.unsupported("a fill pattern's layer given as #{spec.map(&:inspect).join(', ')}")
      Layq.unsupported('a fill pattern with no shape, or one in database units') if shapes.empty? || shapes.any? { _1.family != Layq::Real }
      tap { @drawn += Layq.whole(shapes).map { [info, _1] } }
    end

    %i[origin dim margin].each { |name| define_method(name) { |x, y| tap { instance_variable_set(:"@#{name}", DRCFillCell.vector(x, y)) } } }

    # @param lengths [Array<Numeric>]
    # @return [RBA::Vector]
    def self.vector(*lengths) = RBA::Vector.new(*lengths.map { Layq.units(Float(_1)) })

    # @param room [RBA::Region]
    # @param steps [Array<RBA::Vector, nil>] to the next column and to the next row
    # @return [Layq::Fill]
    def fill_of(room, *steps)
      bounds = drawn.sum(RBA::Box.new) { _1.last.bbox }
      size = @dim || RBA::Vector.new(steps[0]&.x || bounds.width, steps[1]&.y || bounds.height)
      corner = @origin ? RBA::Point.new(@origin.x, @origin.y) : bounds.p1
      Layq::Fill.new(room, RBA::Box.new(corner, corner + size), *steps).tap { _1.keeping(@margin) if @margin }
    end
  end

  # The options of fill are words of the table of operations, but for this one.
  class DRCEngine
    # @param name [String]
    # @return [DRCFillCell]
    def fill_pattern(name) = DRCFillCell.new(name)

    # @param layer [DRCLayer]
    # @return [Layq::Word]
    def fill_exclude(layer) = Layq::Word.new(:fill_exclude, layer)
  end

  # Fill goes into the source or the target, as a cell of its own.
  class DRCLayer
    # @param args [Array] a pattern, and options
    # @return [nil]
    def fill(*args) = place_fill(args).then { nil }

    # @param args [Array] as for #fill
    # @return [DRCLayer] what the footprints do not cover
    def fill_with_left(*args) = DRCLayer.new(@engine, place_fill(args).left(RBA::Vector.new))

    private

    # @param args [Array]
    # @return [Layq::Fill]
    def place_fill(args)
      patterns, words = args.partition { _1.is_a?(DRCFillCell) }
      raise 'fill needs a fill_pattern' if patterns.empty?

      options = fill_options(words)
      room = options[:fill_exclude] ? data - options[:fill_exclude].args[0].data : data
      fill = patterns.last.fill_of(room, step_of(options[:hstep]) { [_1, 0] }, step_of(options[:vstep]) { [0, _1] })
      start(fill, options[:origin]).tap { Layq.run.default_channel.add_fill(patterns.last, _1) }
    end

    # @param words [Array]
    # @return [Hash{Symbol => Layq::Word}] the last of each, where the three ways to give an origin count as one
    def fill_options(words)
      words.to_h do |word|
        case word.is_a?(Layq::Word) && word.name
        when :origin, :auto_origin, :multi_origin then [:origin, word]
        when :hstep, :vstep, :fill_exclude then [word.name, word]
        else Layq.unsupported("#{word.is_a?(Layq::Word) ? word.name : word.class} as an argument of fill")
        end
      end
    end

    # @param word [Layq::Word, nil]
    # @yieldparam length [Numeric] that is given alone
    # @return [RBA::Vector, nil]
    def step_of(word) = word && DRCFillCell.vector(*(word.args.size == 1 ? yield(word.args[0]) : word.args))

    # @param fill [Layq::Fill]
    # @param word [Layq::Word, nil]
    # @return [Layq::Fill]
    def start(fill, word)
      case word&.name
      when :auto_origin then fill.from(nil)
      when :multi_origin then fill.repeated(RBA::Vector.new)
      else fill.from(DRCFillCell.vector(*word&.args))
      end
    end
  end
end
