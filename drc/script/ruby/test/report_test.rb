# frozen_string_literal: true

# What a script builds in a report.
class ReportTest < Minitest::Test
  def setup = @rdb = RBA::ReportDatabase.new('test').tap { _1.top_cell_name = _1.create_cell('top').name }

  def test_a_category_is_made_once
    outer = @rdb.create_category('a')

    assert_same outer, @rdb.create_category('a')
    assert_same outer, @rdb.create_category(outer, 'b').parent
    assert_equal ['a'], @rdb.each_category.map(&:name)
  end

  def test_a_value_gives_back_its_shape
    { polygon: 'polygon: (0,0;0,3;3,3;3,0/1,1;2,1;2,2;1,2)', box: 'box: (-1,0;0.001,2)', edge: 'edge: (0,0;1,2)',
      edge_pair: 'edge-pair: (0,0;0,1)/(1,1;1,0)' }.each do |kind, text|
      assert_equal text, RBA::RdbItemValue.new(RBA::RdbItemValue.from_s(text).public_send(kind)).to_s
    end
  end

  def test_reports_of_different_cells_are_not_merged
    assert_raises(RuntimeError) { @rdb.merge(RBA::ReportDatabase.new.tap { _1.top_cell_name = 'other' }) }
  end

  def test_an_item_holds_shapes_and_remarks
    item = @rdb.create_item(@rdb.cell_by_qname('top').rdb_id, @rdb.create_category('a').rdb_id)
    [RBA::DBox.new(0, 0, 1, 2), "it's", 1.5].each { item.add_value(_1) }

    assert_equal ['box: (0,0;1,2)', "text: 'it\\'s'", 'float: 1.5'], item.each_value.map(&:to_s)
    assert_equal [1, 1], [@rdb.num_items, item.layers.size]
  end
end
