# frozen_string_literal: true

# Tiling processors. testdata/peer/tiles.drc compares many more cases with KLayout.
class TilingTest < Minitest::Test
  # Keeps what each tile gives.
  class Keeper < RBA::TileOutputReceiver
    attr_reader :kept, :success

    def put(*args) = (@kept ||= []) << args.first(4).join(' ')

    def finish(success) = @success = success
  end

  def run_tiles(script, output = Keeper.new)
    tiles = RBA::TilingProcessor.new
    tiles.input('a', RBA::Region.new([RBA::Box.new(0, 0, 2500, 1000), RBA::Box.new(2000, 500, 3000, 1500)]))
    tiles.output('o', output)
    tiles.var('half', 0.5)
    tiles.tile_size(2, 2)
    tiles.queue(script)
    tiles.execute('test')
    output
  end

  def test_tiles_are_centred_and_see_the_shapes_that_touch_them
    assert_equal ['0 0 (-500,-250;1500,1750) 1 750000.0', '1 0 (1500,-250;3500,1750) 2 875000.0'],
                 run_tiles('_output(o, [a.count, a.area(_tile.bbox) * half])').kept
  end

  def test_a_script_calls_classes_with_keywords_and_predicates
    script = 'var b = Region.new(Box.new(0, 0, 4, 4)).sized(1, 0, mode=2); _output(o, [b.bbox, b.is_empty])'

    assert_equal '0 0 (-500,-250;1500,1750) (-1,0;5,4) false', run_tiles(script).kept[0]
  end

  def test_output_to_a_region_is_clipped_unless_the_script_says_not
    assert_equal([3_500_000, 6_000_000], ['_output(o, a)', '_output(o, a, false)'].map { run_tiles(_1, RBA::Region.new).each.sum(&:area) })
  end

  def test_a_fault_is_the_scripts_own_and_ends_the_receivers
    keeper = Keeper.new

    assert_match 'division by zero', assert_raises(RuntimeError) { run_tiles('_output(o, 1 / 0)', keeper) }.message
    assert_equal [nil, false], [keeper.kept, keeper.success]
  end
end
