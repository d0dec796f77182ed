# frozen_string_literal: true

module Layq
  # An expression, such as a tile script. layq computes it, and has Ruby make its calls; see tiles.go.
  class Expression
    # layq's next step, after some answers. It is the same in each tile that gives those answers, so it is asked only once.
    Branch = Struct.new(:step, :by_answer)

    # @param source [String]
    def initialize(source)
      @source = source
      @root = Branch.new(nil, {})
    end

    # @param variables [Hash{String => Object}] a Proc among them is a function
    # @return [Object]
    def value(variables)
      @variables = variables
      @objects = []
      answers = []
      branch = @root
      loop do
        step = branch.step ||= Host.call(:next_step, @source, answers)
        return decode(step['value']) unless step['name']

        answers << encode(answer(step))
        branch = branch.by_answer[answers.last] ||= Branch.new(nil, {})
      end
    end

    private

    # @param step [Hash]
    # @return [Object]
    def answer(step)
      named, plain = step['args'].partition { _1['keyword'] }
      args = plain.map { decode(_1) }
      options = named.to_h { [_1['keyword'].to_sym, decode(_1)] }
      return decode(step['receiver']).public_send(step['name'], *args, **options) if step['receiver']

      found = @variables[step['name']]
      found = unknown(step['name'], step['args']) if found.nil? && !@variables.key?(step['name'])
      found.is_a?(Proc) ? found.call(*args, **options) : found
    end

    # @param name [String]
    # @param args [Array]
    # @return [Module] the class of that name
    def unknown(name, args)
      return RBA.const_get(name, false) if name.match?(/\A[A-Z]/)

      args.empty? ? raise("there is no variable #{name} in the expression") : Layq.unsupported("the function #{name} in an expression")
    end

    # @param value [Object]
    # @return [Hash]
    def encode(value)
      case value
      when nil, true, false, String then { plain: value.dup }
      when Integer then { whole: value }
      when Numeric then { bits: [value].pack('G').unpack1('Q>') }
      when Array then { list: value.map { encode(_1) } }
      else { object: @objects.push(value).size - 1 }
      end
    end

    # @param operand [Hash]
    # @return [Object]
    def decode(operand)
      return [operand['bits']].pack('Q>').unpack1('G') if operand['bits']
      return @objects[operand['object']] if operand['object']

      operand['list']&.map { decode(_1) } || operand['whole'] || operand['plain']
    end
  end
end
