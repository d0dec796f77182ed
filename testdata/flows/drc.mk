# A failed check leaves no stamp, so make tries it again, and the report stays to be read.
%.checked: %.gds
	layq drc $< --deck sky130 --report $*.lyrdb
	touch $@
