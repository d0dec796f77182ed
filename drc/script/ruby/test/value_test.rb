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
    assert_equal 2, [RBA::DPoint.new(1, 0), RBA::Point.new(1, 0)].uniq.size
  end

  def test_a_float_loses_its_fraction_as_an_argument_and_is_rounded_as_a_result
    assert_equal '1,-2 (-2,-2;2,2)', "#{RBA::Point.new(1.5, -2.7)} #{RBA::Box.new(5)}"
    assert_equal '2,-3 -5,11', "#{RBA::Point.new(RBA::DPoint.new(1.5, -2.7))} #{RBA::Point.new(3, -7) * -1.5}"
  end

  def test_a_collection_takes_any_shape_as_database_units
    region = RBA::Region.new(RBA::DBox.new(0, 0, 5, 4.6))

    assert_equal '(0,0;5,5) (2,0;7,5)', "#{region.bbox} #{region.transformed(RBA::DTrans.new(1.6, 0)).bbox}"
  end

  def test_a_region_selects_by_holes_and_ratios
    ring = RBA::Polygon.new(RBA::Box.new(100, 0, 130, 30)).insert_hole(RBA::Box.new(110, 10, 120, 20))
    region = RBA::Region.new([RBA::Box.new(0, 0, 10, 40), ring])
    picked = [region.with_holes(1, false), region.with_holes(0, 1, false), region.with_relative_height(4, true)]

    assert_equal [800, 400, 800], picked.map(&:area)
  end

  def test_texts_select_by_a_glob_or_letter_for_letter
    texts = RBA::Texts.new([RBA::Text.new('a*', 1, 2), RBA::Text.new('ab', 3, 4)])

    assert_equal [2, 1, 8], [texts.with_match('a*', false).count, texts.with_text('a*', false).count, texts.extents.area]
  end

  def test_a_text_turns_with_its_transform
    assert_equal "('a',m0 6,-4)", RBA::Text.new('a', RBA::Trans.new(1, true, 3, 4)).transformed(RBA::DTrans.new(3, false, 1.5, -0.5)).to_s
  end

  def test_half_of_an_odd_number_of_nanometres_rounds_up
    assert_equal([22, 26, 30], [43, 51, 59].map { (_1.nm / 2 / 0.001).round })
  end
end
