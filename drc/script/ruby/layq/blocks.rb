# frozen_string_literal: true

module Layq
  # Reads what a block does from its bytecode. A chip has millions of cuts, and Ruby would take minutes to look at each.
  module Blocks
    # What a polygon answers in the same way wherever it lies.
    PLACELESS = %i[num_points num_points_hull holes is_box? is_rectilinear? is_halfmanhattan? is_convex?].freeze
    # Instructions that change nothing outside the block, on numbers and truth values.
    HARMLESS = /\A(nop|leave|dup|pop|jump|branch(if|unless)|putnil|putobject.*|getlocal_WC_1|opt_(ge|gt|le|lt|eq|neq|not|plus|minus|mult|div|mod))\z/
    private_constant :PLACELESS, :HARMLESS

    # @param block [Proc] that takes a polygon
    # @return [Boolean] whether it surely has no effect, and gives the same for a polygon that is moved
    def self.placeless?(block)
      code = RubyVM::InstructionSequence.of(block)&.to_a&.last&.grep(Array)&.dup or return false
      while (name, = code.shift)
        next if name.match?(HARMLESS)

        following, call = code.shift
        return false unless name == :getlocal_WC_0 && following == :opt_send_without_block && PLACELESS.include?(call[:mid])
      end
      true
    end
  end
end
