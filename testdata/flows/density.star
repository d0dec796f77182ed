m1, die = layer(68, 20), layer(235, 4)
print("m1 covers %d%% of the die" % (100 * m1.area() / die.area()))

rule("m1.sparse", "m1 covers under 5% of a window",
     m1.with_density(max = 0.05, tile_size = 20, tile_step = 10, tile_boundary = die, padding = "padding_ignore"))
