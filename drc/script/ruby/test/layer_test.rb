# frozen_string_literal: true

# Layers as handles: their flags, their copies, and the arguments that reach the engine.
class LayerTest < Minitest::Test
  def script(&) = Layq.run.engine.instance_exec(&)

  def boxes(*sides) = script { polygon_layer.insert(*sides.map { box(*_1) }) }

  def overlapping = boxes([0, 0, 2, 1], [1, 0, 3, 1])

  def test_floats_are_micrometres_and_integers_database_units
    assert_equal ['(-0.1,-0.1;3.1,1.1)'] * 4, [0.1, 100, 100.nm, 100.dbu].map { overlapping.sized(_1).bbox.to_s }
  end

  def test_pmap_of_the_script_gives_the_memory_of_layq
    assert_match(/\A total +[1-9]\d{3,}K\n\z/, script { `pmap #{Process.pid} | tail -1` })
    assert_equal("other\n", script { `echo other` })
  end

  def test_raw_changes_the_layer_but_not_its_copy
    layer = overlapping
    copy = layer.dup

    assert_same layer, layer.raw
    assert_equal [4.0, 3.0, 3.0], [layer.area, copy.area, layer.clean.area]
  end

  def test_a_method_in_place_changes_only_its_receiver
    layer = overlapping
    copy = layer.dup

    assert_same layer, layer.size(1.0)
    assert_equal [15.0, 3.0], [layer.area, copy.area]
  end

  def test_inserted_shapes_do_not_reach_earlier_results
    layer = overlapping
    before = layer.merged
    layer.insert(RBA::DBox.new(5, 5, 6, 6))

    assert_equal [3, 1], [layer.count, before.count]
  end

  def test_a_split_gives_two_layers
    assert_equal [1, 2], boxes([0, 0, 1, 1], [2, 0, 3, 1], [4, 0, 5, 1]).split_interacting(boxes([1, 1, 1.5, 2])).map(&:count)
  end

  def test_a_merged_polygon_is_its_own_neighbour
    layer = boxes([0, 0, 1, 1], [2, 0, 3, 1]).merged

    %i[interacting overlapping inside covering].each do |name|
      assert_equal [2, 0, 2], [layer.send(name, layer), layer.send(:"not_#{name}", layer), layer.send(name, layer.dup)].map(&:count), name
    end
  end

  def test_a_timeout_shifts_no_later_answer
    require 'timeout'
    layer = overlapping
    answers = Array.new(20) do
      Timeout.timeout(0.001) { loop { layer.sized(0.1).is_empty? } }
    rescue Timeout::Error
      layer.count
    end

    assert_equal [2], answers.uniq
  end

  def test_two_copies_are_two_layers
    layer = overlapping.merged

    assert_equal 1, layer.dup.inside(layer.dup).count
  end

  def test_a_function_is_a_method_of_its_first_layer
    layer = overlapping

    assert_equal(1, script { width(layer, 1.5, projection) }.count)
  end

  def test_comparisons_read_either_way_round
    layer = boxes([0, 0, 1, 1], [2, 0, 4, 1], [5, 0, 8, 1])

    assert_equal [2.0, 5.0], script { [layer.drc(1.5 < area < 2.5), layer.drc(2.0 <= area)] }.map(&:area) # rubocop:disable Lint/MultipleComparison, Style/YodaCondition
  end

  def test_blocks_see_merged_shapes_in_micrometres
    seen = []
    overlapping.each { seen << _1.to_s }

    assert_equal ['(0,0;0,1;3,1;3,0)'], seen
    assert_equal([8.0, 0], [overlapping.collect { _1.bbox.enlarged(0.5, 0.5) }.area, overlapping.select { _1.area > 3 }.count])
  end

  def test_a_script_may_add_methods_to_layers
    DRC::DRCLayer.define_method(:grown) { requires_region && @engine._context('grown') { DRC::DRCLayer.new(@engine, data.sized(1000)) } }

    assert_in_delta 15.0, overlapping.grown.area
    assert_raises(RuntimeError) { overlapping.edges.grown }
  end

  def test_a_fault_of_the_script_can_be_rescued
    assert_raises(NoMethodError) { overlapping.widht(1.0) }
    assert_raises(RuntimeError) { overlapping.length }
    assert_match(/no such file/, assert_raises(RuntimeError) { script { layout('absent.gds') } }.message)
  end

  def test_a_fault_can_be_rescued_after_calls_like_it
    layer = overlapping
    netter = script { self.netter }.tap { _1.connect(layer, layer) }
    2.times do
      [layer.nets(netter), layer.interacting(layer, 1, 2)].each(&:count)

      assert_raises(RuntimeError) { layer.selected_if('area >') }
      assert_raises(RuntimeError) { netter.connect(layer, layer.edges) }
    end
  end

  def test_a_script_may_give_what_a_deck_may_not
    layer = overlapping

    assert_equal [0, 1, 1], [layer.with_area(2.0, 1.0), layer.with_area(-1.0, nil), script { layer.drc(area > -1.0) }].map(&:count)
  end

  def test_a_forked_child_keeps_to_its_own_layers
    layer = overlapping.sized(1.0).sized(1.0)
    child = fork { exit!((layer.sized(1.0).raw.area - 63).abs < 1e-6) }

    assert_predicate Process.wait2(child).last, :success?
    assert_in_delta 99.0, layer.sized(2.0).raw.area
  end

  def test_an_operator_turns_each_shape
    outline = Class.new(RBA::PolygonToEdgeOperator) { def process(polygon) = polygon.each_edge.first(1) }

    assert_equal '(0,0;0,1000)', overlapping.data.processed(outline.new).to_s
  end

  def test_a_netter_joins_what_it_connects
    gate, cut, wire = [[0, 0, 1, 1], [0, 0, 0.5, 0.5], [0, 0, 10, 1]].map { boxes(_1) }
    netter = script { self.netter }
    netter.connect(gate, cut)
    netter.connect(cut, wire)

    assert_equal([10.0, 0.0], [9, 11].map { netter.antenna_check(gate, wire, _1).area })
  end
end
