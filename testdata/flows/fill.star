m1, die = layer(68, 20), layer(235, 4)
room = die - m1.sized(0.3)
large = room.fill(1.5, 1.5, hstep = 1.8, vstep = 1.8)
small = (room - large.sized(0.3)).fill(0.5, 0.5, hstep = 0.8, vstep = 0.8)

rule("68/28", "m1 fill", large, small)
