m1, via, m2 = layer(68, 20), layer(68, 44), layer(69, 20)
connect(m1, via)
connect(via, m2)

rule("m2.nets", "m2 closer than 0.2 to another net", m2.nets().space(0.2, props = "props_ne"))
rule("m2.same", "m2 closer than 0.2 to its own net", m2.nets().space(0.2, props = "props_eq"))
