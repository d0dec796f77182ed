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

  def test_an_item_holds_shapes_and_remarks
    item = @rdb.create_item(@rdb.cell_by_qname('top').rdb_id, @rdb.create_category('a').rdb_id)
    [RBA::DBox.new(0, 0, 1, 2), "it's", 1.5].each { item.add_value(_1) }

    assert_equal ['box: (0,0;1,2)', "text: 'it\\'s'", 'float: 1.5'], item.each_value.map(&:to_s)
    assert_equal [1, 1], [@rdb.num_items, item.layers.size]
  end
end
