# frozen_string_literal: true

# Sources, and the layout behind them.
class LayoutTest < Minitest::Test
  def source = Layq.run.source

  def test_the_forms_of_a_layer_read_the_same
    counts = [[1], [1, 0], ['1/0'], ['0-1/*'], [RBA::LayerInfo.new(1, 0)]].map { source.polygons(*_1).count }

    assert_predicate counts[0], :positive?
    assert_equal [counts[0]], counts.uniq
  end

  def test_a_narrowed_source_leaves_the_first_as_it_was
    assert_operator source.clip(0.0, 0.0, 0.5, 0.5).polygons(1).area, :<=, 0.25
    assert_operator source.polygons(1).area, :>, 0.25
  end

  def test_a_cell_has_its_own_shapes
    own = source.cell_obj.shapes(source.layout.find_layer(1, 0)).reject(&:is_text?)
    alone = source.select('-*', '+top').polygons(1).raw

    assert_equal [alone.count, alone.data.area], [own.size, own.sum { _1.polygon.area }]
    assert_equal source.extent.bbox, source.layout.top_cell.dbbox
  end
end
