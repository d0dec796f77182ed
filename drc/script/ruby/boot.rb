# frozen_string_literal: true

# Ruby starts with this, and gets the rest of the library from layq. It must parse in any Ruby.
abort "layq needs Ruby 3.1 or later, and this is #{RUBY_VERSION}" if (RUBY_VERSION.split('.').map(&:to_i) <=> [3, 1]).negative?

require 'json'

requests, replies, lifeline = [[3, 'w'], [4, 'r'], [5, 'r']].map { |number, mode| IO.new(number, mode).tap { |io| io.close_on_exec = true } }

# If layq is killed, so is all that the script started.
Thread.new do
  lifeline.read
  Process.kill(:KILL, 0)
end

job = JSON.parse(replies.gets)
job['library'].each { |name, text| RubyVM::InstructionSequence.compile(text, name).eval }
Layq::Host.connect(requests, replies)
Layq::Script.run(job)
