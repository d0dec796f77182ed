# SkyWater SKY130.
m1 = layer(68, 20, name = "m1")

rule("m1.1", "m1 narrower than 0.14 um", m1.width(0.14), group = "beol")
rule("m1.2", "m1 closer than 0.14 um", m1.space(0.14), group = "beol")
