diff, poly, licon, li = layer(65, 20), layer(66, 20), layer(66, 44), layer(67, 20)
mcon, m1, via, m2 = layer(67, 44), layer(68, 20), layer(68, 44), layer(69, 20)
gate, diode = poly & diff, diff - poly

connect(gate, poly)
connect(poly, licon)
connect(diode, licon)
connect(licon, li)
for name, below, cut, metal in [("m1", li, mcon, m1), ("m2", m1, via, m2)]:
    connect(below, cut)
    connect(cut, metal)
    rule(name + ".antenna", "over 2 times its gates' area", antenna_check(gate, metal, 2, diodes = [diode]))
