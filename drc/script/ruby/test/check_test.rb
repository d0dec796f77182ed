# frozen_string_literal: true

# What checks and selections make of odd operands and options.
class CheckTest < Minitest::Test
  def script(&) = Layq.run.engine.instance_exec(&)

  def boxes(*sides) = script { polygon_layer.insert(*sides.map { box(*_1) }) }

  def dots(*places) = script { edge_layer.insert(*places.map { edge(*_1, *_1) }) }

  def listed(layer) = layer.data.map(&:to_s).sort

  def test_a_dot_is_checked_against_the_side_of_an_edge_that_faces_it
    plate = boxes([0, 0, 3, 3]).edges
    marks = dots([3.3, 1.0], [0.3, 1.0])

    assert_equal ['(3000,1400;3000,600)/(3300,1000;3300,1000)'], listed(plate.separation(marks, 0.5))
    assert_equal ['(3300,1000;3300,1000)/(3000,1500;3000,500)'], listed(marks.separation(plate, 0.5, script { square }))
    assert_equal ['(0,1000;0,1000)/(300,1000;300,1000)'], listed(plate.enclosing(marks.dup.raw, 0.5, script { projection }))
  end

  def test_two_dots_are_one_pair_by_their_plain_distance
    corners = boxes([0, 0, 0.8, 0.8]).corners(script { as_dots })

    assert_equal [4, 4, 0], [corners.space(0.9), corners.merged.width(0.9, script { square }), corners.space(0.8)].map(&:count)
  end

  def test_a_negative_check_gives_the_edges_that_keep_the_distance
    kept = boxes([0, 0, 1, 1]).separation(boxes([1.1, 0.2, 2, 0.6]), 0.2, script { negative }).first_edges

    assert_equal %w[(0,0;0,1000) (0,1000;1000,1000) (1000,0;0,0) (1000,1000;1000,773) (1000,27;1000,0)], listed(kept)
  end

  def test_not_before_a_filter_picks_the_others
    plate = boxes([0, 0, 2, 1])
    cuts = boxes([0.2, 0.2, 0.4, 0.4], [1.0, 0.2, 1.8, 0.8])
    terms = script { [!(angle == 0), !!(length < 1.5), !(secondary(cuts).area < 0.1), !(area < 0.1), !(width < 1.5)] } # rubocop:disable Style

    assert_equal [2, 2, 1, 1, 0], terms.map { plate.drc(_1).count }
    assert_in_delta 0.48, plate.drc(terms[2]).area
  end

  def test_a_gap_to_a_foreign_polygon_is_one_marker
    assert_equal 1, boxes([0, 0, 1, 1], [1.2, 0, 2, 1]).drc(script { separation(foreign) < 0.3 }).count
  end

  def test_a_pair_that_only_touches_is_outside
    other = boxes([1, 0.5, 2, 1])
    pairs = boxes([0, 0, 1, 2]).separation(other, 0.25, script { projection })

    assert_equal [1, 0], [pairs.outside(other), pairs.outside(other.sized(0.01))].map(&:count)
  end

  def test_raw_lasts_through_moves_and_through_booleans_with_nothing
    raw = boxes([0, 0, 0.5, 2], [0.4, 0, 0.9, 2]).raw
    nothing = script { polygon_layer }
    layers = [raw.moved(1.0, 0), raw.rotated(90), raw - nothing, raw - boxes([5, 5, 6, 6]), raw.dup.strict - nothing, raw.dup.clean.moved(1.0, 0)]

    assert_equal [2, 2, 2, 0, 0, 0], layers.map { _1.width(0.6).count }
  end

  def test_sizing_by_nothing_parts_touching_corners_until_the_next_merge
    sized = boxes([0, 0, 1, 1], [1, 1, 2, 2]).sized(0)

    assert_equal [2, 1], [sized.count, sized.non_rectangles.count]
  end

  def test_no_limit_cuts_a_spike_at_ten_times_the_distance
    spike = script { polygon_layer.insert(polygon([p(0, 0), p(10, 0.2), p(0, 0.4)])) }

    assert_equal 11_002, spike.sized(0.1, script { no_limit }).data.bbox.right
  end

  def test_a_selection_by_a_lacking_layer_leaves_the_shapes_as_they_are
    assert_equal 2, boxes([0, 0, 2, 1], [0, 0, 1, 2]).outside(script { input(99, 0) }).count
  end

  def test_the_width_of_an_expression_has_its_edges_in_the_order_of_the_check
    steps = boxes([0.5, 0, 1.2, 0.25], [0, 0.1, 0.7, 0.35])

    assert_equal listed(steps.width(0.3).first_edges), listed(steps.drc(script { width < 0.3 }).first_edges)
  end

  def test_merge_may_keep_touching_corners_apart
    assert_equal [2, 1], [true, false].map { boxes([0, 0, 1, 1], [1, 1, 2, 2]).merge(_1, 0).count }
  end

  def test_what_klayout_refuses_too_can_be_rescued
    plate = boxes([0, 0, 1, 1])

    assert_raises(RuntimeError) { plate.sized(-1.0, script { size_inside(plate) }) }
    assert_raises(RuntimeError) { plate.insert(RBA::Edge.new(0, 0, 1, 1)) }
  end

  def test_forms_of_arguments
    ell = boxes([0, 0, 2, 1], [0, 0, 1, 2])

    assert_equal [1, 5, 6], [ell.corners(-90, 90), ell.corners(-90...90), ell.corners(-90..90)].map(&:count)
    assert_equal '(-0.05,0;1.02,0.1)', script { edge_layer.insert(edge(0, 0, 1, 0)) }.extended(0.01, 0.02, begin: 0.05, out: 0.1).bbox.to_s
    assert_equal [1, 0], [ell.interacting(ell, ..1), ell.not_interacting(ell, ..1)].map(&:count)
    assert_equal [1000, 1], [RBA::DPoint, RBA::DVector].map { ell.moved(_1.new(1, 0)).data.bbox.left }
  end
end
