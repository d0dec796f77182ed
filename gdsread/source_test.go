package gdsread

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"

	"github.com/layq/layq/internal/format/gds"
)

// assemble turns records such as "LAYER 68; XY 0 0" into bytes. A string may be quoted as in Go.
func assemble(source string) (data []byte) {
	be := binary.BigEndian
	for line := range strings.SplitSeq(source, ";") {
		fields := strings.Fields(line)
		if len(fields) == 0 {
			continue
		}
		kind := typeNamed(fields[0])
		dataType := dataTypes[kind]
		var body []byte
		for _, field := range fields[1:] {
			number, _ := strconv.ParseFloat(field, 64)
			switch dataType {
			case gds.Bits, gds.Int16:
				body = be.AppendUint16(body, uint16(int64(number)))
			case gds.Int32:
				body = be.AppendUint32(body, uint32(int64(number)))
			case gds.Real64:
				bits, _ := gds.Real(number)
				body = be.AppendUint64(body, bits)
			default:
				if unquoted, err := strconv.Unquote(field); err == nil {
					field = unquoted
				}
				body = append(append(body, field...), make([]byte, len(field)%2)...)
			}
		}
		data = append(append(be.AppendUint16(data, uint16(gds.HeadSize+len(body))), byte(kind), dataType), body...)
	}
	return data
}

func typeNamed(name string) gds.Type {
	for t := range gds.LastType + 1 {
		if t.String() == name {
			return t
		}
	}
	panic("no record is named " + name)
}

var dataTypes = func() (types [256]byte) {
	for dataType, names := range map[byte]string{
		gds.Bits:   "STRANS PRESENTATION ELFLAGS STRCLASS",
		gds.Int16:  "HEADER BGNLIB BGNSTR LAYER DATATYPE TEXTTYPE BOXTYPE NODETYPE PATHTYPE COLROW PROPATTR GENERATIONS FORMAT",
		gds.Int32:  "XY WIDTH BGNEXTN ENDEXTN PLEX",
		gds.Real64: "UNITS MAG ANGLE",
		gds.ASCII:  "LIBNAME STRNAME SNAME STRING PROPVALUE REFLIBS FONTS",
	} {
		for name := range strings.FieldsSeq(names) {
			types[typeNamed(name)] = dataType
		}
	}
	return types
}()

const (
	head   = "HEADER 600; BGNLIB; LIBNAME lib; UNITS 0.001 1e-9;"
	square = "BOUNDARY; LAYER 1; DATATYPE 0; XY 0 0 10 0 10 10 0 10 0 0; ENDEL;"
)

func cell(name, elements string) string {
	return fmt.Sprintf("BGNSTR; STRNAME %s; %s; ENDSTR;", name, elements)
}

// withLeaf returns a library whose cell "top" holds the elements, and may place "leaf".
// That comes last, and is long enough for the fast path to see all before it.
func withLeaf(elements string) []byte {
	return assemble(head + cell("top", elements) + cell("leaf", strings.Repeat(square, 9)) + "ENDLIB")
}
