m1 = layer(68, 20, name = "m1")
via = layer(68, 44, name = "via")
m2 = layer(69, 20, name = "m2")

for name, metal in [("m1", m1), ("m2", m2)]:
    rule(name + ".width", "narrower than 0.14", metal.width(0.14))
    rule(name + ".space", "closer than 0.14", metal.space(0.14))
    rule(name + ".cover", "via enclosed by less than 0.055",
         via.enclosed(metal, 0.055), via - metal)
unchecked("antenna", "not written yet")
