m1, die = layer(68, 20) | layer(68, 28), layer(235, 4)

rule("m1.sparse", "m1 and its fill cover under 20% of a window",
     m1.with_density(max = 0.2, tile_size = 20, tile_step = 10, tile_boundary = die, padding = "padding_ignore"))
rule("m1.space", "m1 or its fill closer than 0.3 um to fill", layer(68, 28).space(0.3), layer(68, 28).separation(layer(68, 20), 0.3))
