# frozen_string_literal: true

# What the formula of evaluate_nets copies. There are three nets: a gate with two metals, a gate with one, and a lone metal.
class FormulaTest < Minitest::Test
  def setup
    @gate = layer([0, 0, 10, 10], [0, 30, 10, 40])
    @metal = layer([8, 0, 50, 4], [8, 6, 20, 10], [8, 30, 20, 40], [15, 70, 20, 80])
    @netter = Layq.run.engine.netter
    @netter.connect(@gate, @metal)
  end

  def layer(*boxes) = DRC::DRCLayer.new(Layq.run.engine, RBA::Region.new(boxes.map { RBA::Box.new(*_1) }))

  def evaluated(formula) = @netter.evaluate_nets(@gate, { 'm' => @metal }, formula, {})

  def boxes(formula) = evaluated(formula).data.each.map { _1.bbox.to_s }.sort.join

  def test_copy_merges_the_layers_of_a_net
    assert_equal '(0,0;50,10)(0,30;20,40)(15,70;20,80)', boxes('copy')
    assert_equal '(0,0;50,10)', boxes('var r = area(m) / area; skip(r < 2); copy(r >= 2, limit=1000)')
  end

  def test_the_last_of_skip_and_copy_counts
    assert_equal '', boxes('copy; skip')
    assert_equal '(0,0;10,10)(0,30;10,40)', boxes('copy; skip(false)')
    assert_equal '(15,70;20,80)', boxes('skip; area == 0 && copy')
  end

  def test_copy_takes_layers_and_leaves_them_unmerged
    assert_equal '(8,0;50,4)(8,30;20,40)(8,6;20,10)', boxes('copy(area > 0, layer=m)')
    assert_equal 6, evaluated('copy(merged=false, layers=[0, m])').count
  end

  def test_a_net_of_more_polygons_than_the_limit_gives_its_box
    assert_equal [200, 500], evaluated('copy(area > 0, limit=2)').data.each.map(&:area).sort
  end

  def test_copies_have_what_was_put
    assert_equal 1, evaluated("put('lone', area == 0); copy").selected_if('lone').count
  end
end
