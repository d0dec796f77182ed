# frozen_string_literal: true

# Ruby starts with this, and gets the rest of the library from layq. It must parse in any Ruby.
abort "layq needs Ruby 3.1 or later, and this is #{RUBY_VERSION}" if (RUBY_VERSION.split('.').map(&:to_i) <=> [3, 1]).negative?

require 'json'

# A block keeps these variables from a plain Ruby script, which runs at the top level.
[[3, 'w'], [4, 'r'], [5, 'r+']].map { |number, mode| IO.new(number, mode).tap { |io| io.close_on_exec = true } }.then do |requests, replies, lifeline|
  job = JSON.parse(replies.gets)
  job['library'].each { |name, text| RubyVM::InstructionSequence.compile(text, name).eval }
  Layq::Host.connect(requests, replies)
  Layq::Forks.install(lifeline)
  Layq::Script.run(job)
end
