# SkyWater SKY130: all that Tiny Tapeout's precheck marks (tt-support-tools, commit dfa73d6).
# A rule that Efabless's MPW precheck has too (mpw_precheck, commit 0941bdc) keeps the id that it has there.
# Lengths are micrometres and areas square micrometres.

# ---- Layers

dnwell = layer(64, 18, name = "dnwell")
nwell = layer(64, 20, name = "nwell")
pwell_rs = layer(64, 13, name = "pwell_rs")
pwbm = layer(19, 44, name = "pwbm")
pwde = layer(124, 20, name = "pwde")
diff = layer(65, 20, name = "diff")
tap = layer(65, 44, name = "tap")
poly = layer(66, 20, name = "poly")
poly_rs = layer(66, 13, name = "poly_rs")
licon = layer(66, 44, name = "licon")
li = layer(67, 20, name = "li")
li_res = layer(67, 13, name = "li_res")
mcon = layer(67, 44, name = "mcon")
m1 = layer(68, 20, name = "m1")
via = layer(68, 44, name = "via")
m2 = layer(69, 20, name = "m2")
via2 = layer(69, 44, name = "via2")
m3 = layer(70, 20, name = "m3")
via3 = layer(70, 44, name = "via3")
m4 = layer(71, 20, name = "m4")
via4 = layer(71, 44, name = "via4")
m5 = layer(72, 20, name = "m5")
pad = layer(76, 20, name = "pad")
mf = layer(76, 44, name = "mf")
rdl = layer(74, 20, name = "rdl")
vhvi = layer(74, 21, name = "vhvi")
uhvi = layer(74, 22, name = "uhvi")
hvi = layer(75, 20, name = "hvi")
thkox = layer(75, 21, name = "thkox")
hvtp = layer(78, 44, name = "hvtp")
hvtr = layer(18, 20, name = "hvtr")
lvtn = layer(125, 44, name = "lvtn")
hvntm = layer(125, 20, name = "hvntm")
ldntm = layer(11, 44, name = "ldntm")
tunm = layer(80, 20, name = "tunm")
ncm = layer(92, 44, name = "ncm")
nsdm = layer(93, 44, name = "nsdm")
psdm = layer(94, 20, name = "psdm")
npc = layer(95, 20, name = "npc")
rpm = layer(86, 20, name = "rpm")
urpm = layer(79, 20, name = "urpm")
nsm = layer(61, 20, name = "nsm")
capm = layer(89, 44, name = "capm")
cap2m = layer(97, 44, name = "cap2m")
vpp = layer(82, 64, name = "vpp")

seal = layer(81, 1, name = "areaid_sl")
core = layer(81, 2, name = "areaid_ce")  # memory cores have rules of their own
standard_cells = layer(81, 4, name = "areaid_sc")
module_cut = layer(81, 10, name = "areaid_mt")
en = layer(81, 57, name = "areaid_en")
areaid_re = layer(81, 125, name = "areaid_re")

GRID = 0.005
difftap = diff | tap

# ---- Width and space

FRONT_WIDTHS = [
    # id, what, polygons, width
    ("dnwell.1", "dnwell", dnwell, 3.0),
    ("nwell.1", "nwell", nwell, 0.84),
    ("pwde.1", "pwde", pwde, 0.84),
    ("hvtp.1", "hvtp", hvtp, 0.38),
    ("hvtr.1", "hvtr", hvtr, 0.38),
    ("lvtn.1a", "lvtn", lvtn, 0.38),
    ("ncm.1", "ncm", ncm, 0.38),
    ("difftap.1_a", "diff", diff.outside(core), 0.15),
    ("difftap.1_c", "tap", tap - core, 0.15),
    ("difftap.2", "diff in a core", diff.inside(core), 0.14),
    ("tunm.1", "tunm", tunm, 0.41),
    ("thkox.1", "thkox", thkox - core, 0.6),
    ("hvi.1", "hvi", hvi - core, 0.6),
    ("hvntm.1", "hvntm", hvntm - core, 0.7),
    ("ldntm.1", "ldntm in a core", ldntm & core, 0.7),
    ("poly.1a", "poly", poly, 0.15),
    ("MR_poly.WID.3", "poly resistor", poly_rs, 0.33),
    ("rpm.1a", "rpm", rpm, 1.27),
    ("urpm.1a", "urpm", urpm, 1.27),
    ("npc.1", "npc", npc, 0.27),
    ("nsdm.2", "nsdm", nsdm.outside(core), 0.38),
    ("nsdm.5", "nsdm in a core", nsdm.inside(core), 0.29),
    ("psdm.2", "psdm", psdm.outside(core), 0.38),
    ("psdm.5", "psdm in a core", psdm.inside(core), 0.29),
]

precision_resistors = (rpm | urpm) & psdm & poly.interacting(poly_rs)

FRONT_SPACES = [
    # id, what, polygons, space
    ("dnwell.2", "dnwell", dnwell - uhvi - vhvi, 6.3),
    ("nwell.2a", "nwell", nwell, 1.27),
    ("pwde.2", "high-voltage pwde", pwde & (uhvi | vhvi), 1.27),
    ("hvtp.2", "hvtp", hvtp, 0.38),
    ("lvtn.2", "lvtn", lvtn, 0.38),
    ("ncm.2a", "ncm", ncm, 0.38),
    ("difftap.3", "diff or tap", difftap, 0.27),
    ("tunm.2", "tunm", tunm, 0.5),
    ("thkox.2", "thkox", thkox - core, 0.7),
    ("hvi.2a", "hvi", hvi - core, 0.7),
    ("hvntm.2", "hvntm", hvntm - core, 0.7),
    ("ldntm.2", "ldntm in a core", ldntm & core, 0.7),
    ("poly.2", "poly", poly - core, 0.21),
    ("rpm.2", "rpm", rpm, 0.84),
    ("urpm.2", "urpm", urpm, 0.84),
    ("npc.2", "npc", npc, 0.27),
    ("nsdm.1", "nsdm", nsdm - core, 0.38),
    ("nsdm.6", "nsdm in a core", nsdm.inside(core), 0.29),
    ("psdm.1", "psdm", psdm - core, 0.38),
    ("psdm.6", "psdm in a core", psdm.inside(core), 0.29),
    ("MR_licon.SP.1", "licon", licon.outside(core) - precision_resistors, 0.17),
]

BACK_WIDTHS = [
    ("li.1", "li", li.not_inside(core), 0.17),
    ("li.8", "li in a core", li & core, 0.14),
    ("MR_li.WID.4", "li resistor", li_res, 0.29),
    ("m1.1", "m1", m1, 0.14),
    ("m2.1", "m2", m2, 0.14),
    ("m3.1", "m3", m3, 0.3),
    ("m4.1", "m4", m4, 0.3),
    ("m5.1", "m5", m5, 1.6),
    ("capm.1", "capm", capm, 1.0),
    ("cap2m.1", "cap2m", cap2m, 1.0),
    ("nsm.2", "nsm", nsm, 3.0),
    ("rdl.1", "rdl", rdl, 10),
]

BACK_SPACES = [
    ("li.3", "li", li.not_inside(core), 0.17),
    ("li.7", "li in a core", li & core, 0.14),
    ("ct.2", "mcon", mcon, 0.19),
    ("via.2", "via", via, 0.17),
    ("via2.2", "via2", via2, 0.2),
    ("via3.2", "via3", via3, 0.2),
    ("via4.2", "via4", via4, 0.8),
    ("m5.2", "m5", m5, 1.6),
    ("capm.2a", "capm", capm, 0.84),
    ("cap2m.2a", "cap2m", cap2m, 0.84),
    ("nsm.1", "nsm", nsm, 4.0),
    ("pad.2", "pad", pad, 1.27),
    ("rdl.2", "rdl", rdl, 10),
]

for group, widths, spaces in [("feol", FRONT_WIDTHS, FRONT_SPACES), ("beol", BACK_WIDTHS, BACK_SPACES)]:
    for id, what, polygons, width in widths:
        rule(id, "%s narrower than %s um" % (what, width), polygons.width(width), group = group)
    for id, what, polygons, space in spaces:
        rule(id, "%s closer than %s um" % (what, space), polygons.space(space), group = group)

rule("MR_poly.LEN.2", "poly resistor shorter than 0.66 um", poly_rs.with_bbox_max(max = 0.66), group = "feol")

# ---- Memory cores

def on_core_border(pairs):
    return pairs.polygons().interacting(core.edges())

for id, name, polygons in [("difftap.1", "diff", diff), ("difftap.1_b", "tap", tap)]:
    narrow = polygons.not_outside(core).rectangles().width(0.15)
    rule(id, name + " across the border of a core narrower than 0.15 um", on_core_border(narrow), group = "feol")

for name, implant in [("nsdm", nsdm), ("psdm", psdm)]:
    rule(name + ".3", name + " across the border of a core narrower than 0.38 um", on_core_border(implant.width(0.38)), group = "feol")
    rule(name + ".4", name + " across the border of a core closer than 0.38 um", on_core_border(implant.space(0.38)), group = "feol")
    rule(name + ".6a", "parallel edges of %s in a core closer than 0.38 um" % name, implant.inside(core).space(0.38, PROJECTION), group = "feol")

core_poly = poly.inside(core)
narrow_core_poly = core_poly.interacting(core_poly.width(0.155, PROJECTION).edges())
rule("poly.3", "poly of the least width in a core closer than 0.16 um", narrow_core_poly.isolated(0.16, PROJECTION), group = "feol")

# ---- Metals

def metal_space(name, metal, id, space, wide_id, wide_space):
    """Metal over 3 um across needs more room. No shape between two edges excuses either rule."""
    wide = metal.sized(-1.5).sized(1.5).snapped(GRID) & metal
    edges = metal.edges()
    rule(id, "%s closer than %s um" % (name, space), (edges - wide).space(space), group = "beol")
    rule(wide_id, "%s closer than %s um to wide %s" % (name, wide_space, name), (edges & wide).separation(edges, wide_space), group = "beol")

metal_space("m1", m1, "m1.2", 0.14, "m1.3ab", 0.28)
metal_space("m2", m2, "m2.2", 0.14, "m2.3ab", 0.28)
metal_space("m3", m3, "m3.2", 0.3, "m3.3cd", 0.4)
metal_space("m4", m4, "m4.2", 0.3, "m4.5ab", 0.4)

AREAS = [
    # what, polygons, id, area, id for holes, their area
    ("li", li.not_interacting(core), "li.6", 0.0561, None, None),
    ("m1", m1, "m1.6", 0.083, "m1.7", 0.14),
    ("m2", m2, "m2.6", 0.0676, "m2.7", 0.14),
    ("m3", m3, "m3.6", 0.24, "m3.7", 0.2),
    ("m4", m4, "m4.4a", 0.24, "m4.7", 0.2),
    ("m5", m5, "m5.4", 4.0, "m5.7", 0.14),
]

for what, polygons, id, area, hole_id, hole_area in AREAS:
    rule(id, "%s smaller than %s um2" % (what, area), polygons.with_area(max = area), group = "beol")
    if hole_id:
        rule(hole_id, "hole in %s smaller than %s um2" % (what, hole_area), polygons.holes().with_area(max = hole_area), group = "beol")

# ---- Cuts. One with a hole is a seal ring.

rule("licon.1", "licon edge not 0.17 um long", (licon - precision_resistors).edges().without_length(0.17), group = "feol")
rule("licon.1_c", "licon not a rectangle", licon.without_holes().non_rectangles(), group = "feol")

# A precision resistor is contacted by bars, not by squares.
licon_squares = licon.squares().with_bbox_min(0.17)
bars = licon.not_outside(precision_resistors).rectangles().with_bbox_min(0.19).with_bbox_max(2.0)

rule("MR_licon.CON.xx", "square licon on rpm or urpm", licon_squares.interacting(rpm | urpm), group = "feol")
rule("MR_licon.SP.2", "ends of licon bars closer than 0.35 um", bars.edges().with_length(0.19).space(0.35), group = "feol")
rule("MR_licon.SP.3", "sides of licon bars closer than 0.51 um", bars.edges().with_length(2.0).space(0.51), group = "feol")
rule("MR_licon.SP.4", "licon bar closer than 0.51 um to a square licon", bars.separation(licon_squares, 0.51), group = "feol")

def cut_shape(id, name, side, shaped, sized = None):
    sized = shaped if sized == None else sized
    rule(id, name + " not a rectangle", shaped.non_rectangles(), group = "beol")
    rule(id + "_a", "%s narrower than %s um" % (name, side), sized.width(side), group = "beol")
    rule(id + "_b", "%s edge longer than %s um" % (name, side), sized.edges().without_length(side).with_length(min = side), group = "beol")

cut_shape("ct.1", "mcon", 0.17, mcon.without_holes(), sized = mcon.without_holes().outside(core))
cut_shape("via.1a", "via", 0.15, via.without_holes() - module_cut)
cut_shape("via2.1a", "via2", 0.2, via2.without_holes() - module_cut)
cut_shape("via3.1", "via3", 0.2, via3.without_holes() - module_cut)
cut_shape("via4.1", "via4", 0.8, via4.without_holes() - module_cut, sized = via4.without_holes())

RINGS = [
    # id, name, cut, width from, and below
    ("ct.3", "mcon", mcon, 0.17, 0.175),
    ("via.3", "via", via, 0.2, 0.205),
    ("via2.3", "via2", via2, 0.2, 0.205),
    ("via4.3", "via4", via4, 0.8, 0.805),
]

for id, name, cut, least, below in RINGS:
    rings = cut.with_holes()
    rule(id, "%s ring narrower than %s um" % (name, least), rings.width(least), group = "seal")
    rule(id + "_a", "%s ring %s um wide or more" % (name, below), rings.wider_than(below - 0.001), group = "seal")
    rule(id + "_b", name + " ring outside the seal marker", rings - seal, group = "seal")

# ---- Enclosure

square_via = via.squares().with_bbox_min(0.15)
poly_licon = licon.not_outside(poly).outside(difftap - poly) & core

TIGHT_MCON_CELLS = ["s8cell_ee_plus_ssel%s" % end for end in ["n_a", "n_b", "p_a", "p_b"]] + ["s8fpls_pl8", "s8fs_cmux4_fm"]
tight_mcon = layer(67, 44, only_cells = TIGHT_MCON_CELLS) - core
usual_mcon = layer(67, 44, without_cells = TIGHT_MCON_CELLS) - core

ENCLOSURES = [
    # id, what, cut, by what, metal, margin
    ("791_m1.4", "mcon", usual_mcon, "m1", m1, 0.03),
    ("m1.4a", "mcon of an exempt cell", tight_mcon, "m1", m1, 0.005),
    ("m2.4", "via", via - core, "m2", m2, 0.055),
    ("m2.4_b", "via in a core", via & core, "m2", m2, 0.045),
    ("via2.4", "via2", via2, "m2", m2, 0.04),
    ("m3.4", "via2", via2, "m3", m3, 0.065),
    ("via3.4", "via3", via3, "m3", m3, 0.06),
    ("m4.3", "via3", via3, "m4", m4, 0.065),
    ("via4.4", "via4", via4, "m4", m4, 0.19),
    ("m5.3", "via4", via4, "m5", m5, 0.31),
    ("capm.3", "capm", capm, "m3", m3, 0.14),
    ("capm.4", "via3", via3, "capm", capm, 0.14),
    ("cap2m.3", "the part of cap2m on m4", cap2m & m4, "m4", m4, 0.14),
    ("cap2m.3_a", "cap2m", cap2m, "m4", m4, 0.14),
    ("cap2m.4", "via4", via4, "cap2m", cap2m, 0.2),
]

for id, what, cut, by, metal, margin in ENCLOSURES:
    rule(id, "%s less than %s um inside %s" % (what, margin, by), cut.enclosed(metal, margin), group = "beol")
rule("via.4a", "via less than 0.055 um inside m1", square_via.enclosed(m1, 0.055, shielded = False), group = "beol")
rule("licon.6", "poly licon in a core less than 0.045 um inside npc", poly_licon.enclosed(npc, 0.045), poly_licon - npc, group = "feol")

EXEMPT_FROM_NWELL_6 = ["*sky130_sram_*kbyte_*", "*sky130_fd_io__gpiov2_amux", "*sky130_fd_io__simple_pad_and_busses"]
nwell_holes = layer(64, 20, without_cells = EXEMPT_FROM_NWELL_6).holes()
rule("nwell.6", "hole in nwell less than 1.03 um inside dnwell", nwell_holes.enclosed(dnwell, 1.03), group = "feol")

COVERS = [
    # id, what, cut, by what, metal
    ("ct.4", "mcon", mcon - core, "li", li),
    ("m1.4", "mcon", mcon - core, "m1", m1),
    ("m1.4a_a", "mcon of an exempt cell", tight_mcon, "m1", m1),
    ("via.4a_a", "via", square_via, "m1", m1),
    ("m2.4_a", "via", via - core, "m2", m2),
    ("via2.4_a", "via2", via2, "m2", m2),
    ("m3.4_a", "via2", via2, "m3", m3),
    ("via3.4_a", "via3", via3.without_holes(), "m3", m3),
    ("m4.3_a", "via3", via3, "m4", m4),
    ("via4.4_a", "via4", via4.without_holes(), "m4", m4),
    ("m5.3_a", "via4", via4, "m5", m5),
]

for id, what, cut, by, metal in COVERS:
    rule(id, "%s not covered by %s" % (what, by), cut - metal, group = "beol")

ADJACENT_SIDES = [
    # id, what, cut, by what, metal, margin
    ("li.5", "licon", licon - core, "li", li, 0.08),
    ("m1.5", "mcon", mcon - core, "m1", m1, 0.06),
    ("via.5a", "via", square_via, "m1", m1, 0.085),
    ("m2.5", "via", via - core, "m2", m2, 0.085),
    ("via2.5", "via2", via2, "m2", m2, 0.085),
    ("via3.5", "via3", via3, "m3", m3, 0.09),
]

for id, what, cut, by, metal, margin in ADJACENT_SIDES:
    tight_corners = cut.enclosed(metal, margin, metric = PROJECTION, shielded = False).first_edges().corners()
    rule(id, "%s less than %s um inside %s on two adjacent sides" % (what, margin, by), cut.interacting(tight_corners), group = "beol")

# ---- Between layers

def crossing(a, b):
    """The edges within b of the polygons of a that lie only partly in it."""
    return a.interacting(b).not_inside(b).edges() & b

high_voltage = hvi | rdl | uhvi | vhvi
diff_licon = licon.outside(core) & difftap

rule("nwell.9", "nwell only partly within the high-voltage markers", nwell.not_outside(high_voltage) - high_voltage, group = "feol")
rule("hvtr.2", "hvtr closer than 0.38 um to hvtp", hvtr.separation(hvtp, 0.38), group = "feol")
rule("hvtr.2_a", "hvtr on hvtp", hvtr & hvtp, group = "feol")
rule("MR_lvtn.OVL.2", "lvtn across the border of nwell", crossing(lvtn, nwell), group = "feol")
rule("MR_thkox.CON.1", "thkox across the border of diff", crossing(thkox, diff), group = "feol")
rule("hvi_across_diff", "hvi across the border of diff", crossing(hvi, diff), group = "feol")
rule("nsdm_psdm_overlap", "nsdm and psdm together on diff", nsdm & psdm & diff, group = "feol")
rule("licon.13", "licon on diff or tap closer than 0.09 um to npc", diff_licon.separation(npc, 0.09), group = "feol")
rule("licon.13_a", "licon on diff or tap under npc", diff_licon & npc, group = "feol")
rule("licon.17", "licon on both poly and diff or tap", licon & poly & difftap, group = "feol")
rule("MR_licon.SP.5", "licon on tap closer than 0.06 um to abutting diff", (licon & tap).edges().separation(diff.edges() & tap, 0.06), group = "feol")
rule("MR_licon.SP.6", "licon on poly closer than 0.11 um to psdm", (licon & poly).separation(psdm, 0.11), group = "feol")
rule("MR_licon.SP.8", "licon on diff or tap closer than 0.055 um to a gate's poly, outside standard cells",
     (licon & difftap).outside(standard_cells).separation(poly.interacting(difftap), 0.055), group = "feol")
rule("nwell_urpm", "nwell closer than 0.7 um to urpm", nwell.separation(urpm, 0.7), group = "feol")
rule("MR_tunm.CON.1", "tunm is not allowed", tunm, group = "feol")

hv_ndiff, hv_ptap = hvi & diff & nsdm, hvi & tap & psdm
across_tap = hv_ndiff.isolated(1.07).polygons().interacting(hv_ptap.not_interacting(hv_ndiff))
rule("MR_hv.SP.10", "high-voltage n-diff closer than 1.07 um across a p-tap that abuts neither", across_tap, group = "feol")

plates = (capm & m3).sized(0.14)
rule("capm.2b", "capacitors' bottom plates closer than 1.2 um", plates.isolated(1.2).polygons() - m3, group = "beol")
rule("capm.2b_a", "other m3 closer than 1.2 um to a bottom plate", m3.not_interacting(plates).separation(plates, 1.2), group = "beol")
rule("capm.5", "capm closer than 0.14 um to via3", capm.separation(via3, 0.14), group = "beol")
rule("capm.11", "other m3 closer than 0.5 um to capm", m3.not_interacting(capm).separation(capm, 0.5), group = "beol")
for id in ["cap2m.2b", "cap2m.2b_a"]:  # the MPW precheck has this rule twice
    rule(id, "cap2m's bottom plates closer than 1.2 um", m4.interacting(cap2m).isolated(1.2), group = "beol")
rule("cap2m.5", "cap2m closer than 0.2 um to via4", cap2m.separation(via4, 0.2), group = "beol")
rule("cap2m.11", "other m4 closer than 0.5 um to cap2m", m4.not_interacting(cap2m).separation(cap2m, 0.5), group = "beol")
rule("MR_rdl.CON.1", "rdl is not allowed", rdl, group = "beol")
rule("moduleCut.1", "the module cut marker is not allowed", module_cut, group = "beol")

# ---- Grid and corners

def on_grid(name, polygons):
    rule(name + "_OFFGRID", "%s vertex off the %s um grid" % (name, GRID), polygons.ongrid(GRID), group = "offgrid")

def corners(name, degrees, *results):
    rule(name + "_angle", "%s corner sharper than %d degrees" % (name, degrees), group = "offgrid", *results)

RIGHT_ANGLED = dict(poly = poly, licon = licon, ct = mcon, via = via, via2 = via2, via3 = via3, via4 = via4, mf = mf)

DIAGONAL = dict(
    dnwell = dnwell, nwell = nwell, pwbm = pwbm, pwde = pwde, hvtp = hvtp, hvtr = hvtr, lvtn = lvtn, ncm = ncm,
    tunm = tunm, rpm = rpm, npc = npc, nsdm = nsdm, psdm = psdm, li = li, vpp = vpp,
    m1 = m1, m2 = m2, m3 = m3, m4 = m4, m5 = m5, nsm = nsm, pad = pad,
    hvi = hvi, hvntm = hvntm, vhvi = vhvi, uhvi = uhvi, pwell_rs = pwell_rs,
)

for degrees, layers in [(90, RIGHT_ANGLED), (45, DIAGONAL)]:
    for name, polygons in layers.items():
        on_grid(name, polygons)
        corners(name, degrees, polygons.with_angle(0, degrees))

extended_drain = en & uhvi  # diagonals are allowed here
for name, polygons in [("diff", diff), ("tap", tap)]:
    on_grid(name, polygons)
    corners(name, 90, (polygons - extended_drain).with_angle(0, 90), (polygons & extended_drain).with_angle(0, 45))

on_grid("areaid_re", areaid_re)

# ---- Pins, and shapes of no area

PINS = [
    # name, drawing layer and datatype, datatypes of its pins and labels
    ("nwell", 64, 20, [16, 5]),
    ("diff", 65, 20, [16, 6]),
    ("tap", 65, 44, [48, 5]),
    ("poly", 66, 20, [16, 5]),
    ("licon", 66, 44, [58]),
    ("li", 67, 20, [16, 5]),
    ("mcon", 67, 44, [48]),
    ("m1", 68, 20, [16, 5]),
    ("via", 68, 44, [58]),
    ("m2", 69, 20, [16, 5]),
    ("via2", 69, 44, [58]),
    ("m3", 70, 20, [16, 5]),
    ("via3", 70, 44, [48]),
    ("m4", 71, 20, [16, 5]),
    ("via4", 71, 44, [48]),
    ("m5", 72, 20, [16, 5]),
    ("rdl", 74, 20, [16, 5]),
    ("pad", 76, 20, [16, 5]),
    ("npn", 82, 20, [5]),
    ("inductor", 82, 24, [25]),
    ("pnp", 82, 44, [59]),
]

for name, number, drawing, datatypes in PINS:
    bare = [layer(number, datatype) - layer(number, drawing) for datatype in datatypes]
    rule(name + "_pin", "pin or label shape off %s" % name, group = "pins", *bare)

rule("zero_area", "shape of no area", zero_area_shapes(), group = "zeroarea")

# ---- What this deck leaves out

unchecked("antenna", "is left out of Tiny Tapeout's rule script too")
unchecked("density", "is checked over the whole reticle, after fill")
unchecked("latch-up", "the distances to taps need the nets and the devices")
unchecked("devices", "the manual's rules for transistors, resistors and implants beyond those above, which Tiny Tapeout's rule script leaves out too")
