# frozen_string_literal: true

module Layq
  # Finds out what a script reads: which global variables, and which files.
  module Reading
    # Notes the files that are opened to be read.
    module Opened
      # @param args [Array] a path, and perhaps a mode
      # @param options [Hash]
      def initialize(*args, **options)
        Reading.opened(args[0], args[1] || options[:mode])
        super
      end
    end

    # The same for Kernel#open.
    module Open
      private

      # @param args [Array] a path, and perhaps a mode
      # @param options [Hash]
      # @return [Object]
      def open(*args, **options)
        Reading.opened(args[0], args[1] || options[:mode])
        super
      end
    end

    # Notes the files that are read in one call.
    module Whole
      %i[read binread readlines foreach].each do |name|
        define_method(name) do |*args, **options, &block|
          Reading.opened(args[0])
          super(*args, **options, &block)
        end
      end
    end

    @programs = []
    @files = {}

    class << self
      # Call this before the script's variables are set.
      # @return [void]
      def start
        @rubys_own = global_variables
        @libraries = $LOAD_PATH.map { File.join(_1, '') }
        @watching = Host.call(:wants_files)
        watch_files if @watching
      end

      # From here on, all code that is compiled is the script's, but for Ruby's libraries.
      # @param given [Hash{String => String}] the variables, as they were set
      # @return [void]
      def follow(given)
        @given = given.transform_keys { :"$#{_1}" }
        @compiling = TracePoint.new(:script_compiled) { compiled(_1.instruction_sequence, _1.eval_script) }.tap(&:enable)
      end

      # A child tells only of the code that it compiles itself.
      # @return [void]
      def forked = @programs.clear

      # Tells layq which variables the script takes from outside, if it wants to know.
      # @return [void]
      def finish
        @compiling.disable
        Host.call(:takes, taken.map { _1.name.delete_prefix('$') }) if Host.call(:wants_variables)
      end

      # @param path [Object] as a script gave it to a method that takes a path
      # @param mode [Object] as for File.new
      # @return [void]
      def opened(path, mode = nil)
        return unless @watching && (path.is_a?(String) || path.respond_to?(:to_path))
        return unless mode.is_a?(Integer) ? mode.nobits?(File::WRONLY | File::RDWR) : !mode.to_s.match?(/\A(w|a|r.?\+)/)

        path = File.absolute_path(path).force_encoding('UTF-8').scrub
        @files[path] ||= [Host.call(:reads, path)] unless path.start_with?('/proc/', '/sys/', '/dev/', *@libraries)
      end

      private

      # @return [void]
      def watch_files
        File.prepend(Opened)
        IO.singleton_class.prepend(Whole)
        Object.include(Open)
      end

      # @param program [RubyVM::InstructionSequence]
      # @param text [String, nil] if it is no file
      # @return [void]
      def compiled(program, text)
        return if program.path.start_with?(*@libraries, '<internal:')

        opened(program.path) unless text
        @programs << program
      end

      # A variable is the script's own if some file of it sets that before it reads it, and the run has really set it.
      # @return [Array<Symbol>]
      def taken
        gems = Object.autoload?(:Gem) ? [] : Gem.path
        uses = @programs.reject { _1.path.start_with?(*gems) }.map { uses_in(_1.to_a) }
        read, written = uses.flatten(1).partition { _1.last == :read }.map { |some| some.map(&:first).uniq }
        written_first = uses.flat_map { |all| all.uniq(&:first).filter_map { |name, use| name if use == :write } }
        (read - @rubys_own).reject { |name| (written_first.include?(name) || !written.include?(name)) && changed?(name) }
      end

      # @param name [Symbol]
      # @return [Boolean] whether the run has set the variable
      def changed?(name)
        return !TOPLEVEL_BINDING.eval(name.name).equal?(@given[name]) if @given.key?(name)

        !TOPLEVEL_BINDING.eval("defined?(#{name})").nil? # defined?($input)
      end

      # @param code [Array] as InstructionSequence#to_a gives it
      # @return [Array<Array(Symbol, Symbol)>] each use of a variable, in order. Those in methods come last, as they run when called
      def uses_in(code)
        queue = [code]
        queue.each_with_object([]) { |body, uses| visit(body, uses, queue) }
      end

      # @param node [Array] an instruction, or anything that holds some
      # @param uses [Array]
      # @param later [Array] the bodies of methods
      # @return [void]
      def visit(node, uses, later)
        case node.first
        when :getglobal then uses << [node[1], :read]
        when :setglobal then uses << [node[1], :write]
        when :defined then uses << [node[2], :read] if node[2].is_a?(Symbol) && node[2].start_with?('$')
        when :definemethod, :definesmethod then later << node[2]
        when 'YARVInstructionSequence/SimpleDataFormat' then node.last(2).reverse_each { visit(_1, uses, later) } # the body, then its rescues
        when :duparray then nil
        else node.each { visit(_1, uses, later) if _1.is_a?(Array) }
        end
      end
    end
  end
end
