# frozen_string_literal: true

module Layq
  # Makes __FILE__ and __LINE__ those of the file that each line came from, in a text that has all included files in it.
  module Places
    CALLS = { '__FILE__' => 'Layq::Script.file(__LINE__)', '__LINE__' => 'Layq::Script.line(__LINE__)' }.freeze

    class << self
      # @param text [String]
      # @return [String]
      def resolve(text)
        return text unless CALLS.keys.any? { text.include?(_1) }

        lines = text.b.lines
        keywords(text).sort.reverse_each do |line, column, word|
          lines[line - 1][column, word.size] = CALLS[word] unless lines[line - 1][0, column].match?(/(?<!\.)[.:]\z/n) # a method or a symbol
        end
        lines.join.force_encoding(text.encoding)
      end

      private

      # Only Ruby's parser can tell the words from those in strings and comments.
      # @param text [String]
      # @return [Array<Array(Integer, Integer, String)>] the line, the byte in it and the word
      def keywords(text)
        require 'ripper/core'
        found = []
        parser = Ripper.new(text)
        parser.define_singleton_method(:on_kw) { |word| found << [lineno, column, word] if CALLS.key?(word) }
        parser.parse
        found
      end
    end
  end
end
