# Width, space, area and enclosure at sky130's minimums: a deck to time, not to sign off with.
# basic.drc says the same to KLayout.

# name, layer, datatype, width, space, area (0 for none)
LAYERS = [
    ["nwell", 64, 20, 0.84, 1.27, 0],
    ["poly", 66, 20, 0.15, 0.21, 0],
    ["licon", 66, 44, 0.14, 0.17, 0],
    ["li", 67, 20, 0.14, 0.17, 0.0561],
    ["mcon", 67, 44, 0.17, 0.19, 0],
    ["m1", 68, 20, 0.14, 0.14, 0.083],
    ["via", 68, 44, 0.15, 0.17, 0],
    ["m2", 69, 20, 0.14, 0.14, 0.0676],
    ["via2", 69, 44, 0.2, 0.2, 0],
    ["m3", 70, 20, 0.3, 0.3, 0.24],
    ["via3", 70, 44, 0.2, 0.2, 0],
    ["m4", 71, 20, 0.3, 0.3, 0.24],
]

# cut, metal, enclosure
CUTS = [
    ["mcon", "m1", 0.03],
    ["via", "m1", 0.055],
    ["via", "m2", 0.055],
    ["via2", "m2", 0.04],
    ["via2", "m3", 0.065],
    ["via3", "m3", 0.06],
    ["via3", "m4", 0.065],
]

core = layer(81, 2)  # memory cores are drawn to tighter rules
drawn = {}
for name, number, datatype, width, space, area in LAYERS:
    drawn[name] = layer(number, datatype, name = name)
    rule(name + ".width", "too narrow", drawn[name].width(width))
    rule(name + ".space", "too close", (drawn[name] - core).space(space))
    if area > 0:
        rule(name + ".area", "too small", drawn[name].not_interacting(core).with_area(max = area))

for cut, metal, margin in CUTS:
    cuts = drawn[cut] - core
    rule(cut + "." + metal, "not enclosed", cuts.enclosed(drawn[metal], margin), cuts - drawn[metal])
