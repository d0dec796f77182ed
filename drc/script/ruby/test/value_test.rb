# frozen_string_literal: true

# The value classes. testdata/peer/values.drc compares many more cases with KLayout.
class ValueTest < Minitest::Test
  def test_a_polygon_runs_clockwise_from_its_lowest_corner
    assert_equal '(0,0;0,5;9,0)', RBA::Polygon.new([[9, 0], [0, 5], [0, 0], [4, 0]].map { RBA::Point.new(*_1) }).to_s
  end

  def test_a_copy_has_holes_of_its_own
    polygon = RBA::Polygon.new(RBA::Box.new(0, 0, 9, 9))
    copy = polygon.dup.tap { _1.insert_hole(RBA::Box.new(1, 1, 2, 2)) }

    assert_equal [81, 80], [polygon.area, copy.area]
  end

  def test_a_transform_and_its_inverse_cancel
    turn = RBA::DCplxTrans.new(2.0, 30.0, true, 1.0, -2.0)

    assert_equal RBA::DPoint.new(3, 4), turn.inverted * (turn * RBA::DPoint.new(3, 4))
  end

  def test_micrometres_are_equal_to_within_rounding
    assert_equal 1, [RBA::DPoint.new(0.3, 0), RBA::DPoint.new(0.1 + 0.2, 0)].uniq.size
    refute_equal RBA::DPoint.new(1, 0), RBA::Point.new(1, 0)
  end
end
