# frozen_string_literal: true

# Checks the library's YARD types: that each method has them, that they name real types, and that each call keeps to them.
# It reads the tags itself, since Debian's YARD cannot parse pattern matching.
class Types
  NAMESPACES = [Layq, RBA, DRC, Object].freeze

  def initialize(library)
    @faults = Set.new
    @matchers = {}
    @methods = {}
    Dir['{layq,rba,drc}/*.rb', base: library].each do |file|
      File.read("#{library}/#{file}").scan(/((?:^ *#.*\n)*)^ *def ([^\s(]+)(?:\((.*?)\))?/) do |comment, name, parameters|
        place = ["(#{file})", Regexp.last_match.then { _1.pre_match + _1[0] }.count("\n") + 1]
        @methods[place] = signature("#{file}: #{name}", comment, parameters.to_s)
      end
    end
  end

  # Returns whether the block gave true, and all was well meanwhile.
  def hold(&)
    passed = TracePoint.new(:call, :return) { check(_1) }.enable(&)
    puts @faults.to_a, "#{@faults.size} faults in the types of #{@methods.size} methods"
    passed && @faults.empty?
  end

  private

  # Returns the types of a method by the names of its parameters, with :return for its result.
  def signature(name, comment, parameters)
    tags = comment.scan(/@(?:param (\w+)|return) \[(.*?)\](?: |$)/).to_h { |key, types| [(key || 'return').to_sym, types.scan(/\w+[<{].*[>}]|[^\s,]+/)] }
    wanted = parameters.scan(/(?:\A|, )\**([a-z]\w*)/).flatten.map(&:to_sym)
    wanted << :return unless name.match?(/ initialize\z|\w=\z/)
    (wanted - tags.keys).each { @faults << "#{name} has no type for #{_1}" }
    tags.transform_values { |types| [types, types.map { matcher(_1) }] }
  end

  def check(event)
    return unless event.path.start_with?('(')
    return unless (signature = @methods[event.defined_class.instance_method(event.method_id).source_location])
    return check_value(event, :return, event.return_value, signature) if event.event == :return

    event.parameters.each { |_, name| check_value(event, name, event.binding.local_variable_get(name), signature) if signature.key?(name) }
  end

  # A method that raises seems to return nil, so nil passes as any result.
  def check_value(event, name, value, signature)
    types, matchers = signature[name]
    return if !types || (name == :return && value.nil?) || matchers.any? { _1.call(value) }

    @faults << "#{event.defined_class}##{event.method_id}: #{name} is a #{value.class}, not #{types.join(' or ')}"
  end

  def matcher(type)
    @matchers[type] ||=
      case type
      when 'void', 'self', 'Object' then proc { true }
      when 'nil', 'Boolean' then ->(value) { (type == 'nil' ? [nil] : [true, false]).any? { _1.equal?(value) } }
      when /\A"(.*)"\z/ then Regexp.last_match(1).method(:==)
      when /\A:(\w+)\z/ then Regexp.last_match(1).to_sym.method(:==)
      when /\AArray<(.*)>\z/ then list(Regexp.last_match(1).split(', ').map { matcher(_1) })
      else named(type[/\A[\w:]+/]).method(:===)
      end
  end

  def list(matchers) = ->(value) { value.is_a?(Array) && value.first(5).all? { |item| matchers.any? { _1.call(item) } } }

  # A plain name such as Point means the module that both RBA::Point and RBA::DPoint include.
  def named(name)
    home = NAMESPACES.find { _1.const_defined?(name, _1 == Object || name.include?('::')) }
    home ? home.const_get(name) : Object.tap { @faults << "there is no type #{name}" }
  end
end
