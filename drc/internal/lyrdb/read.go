package lyrdb

import (
	"encoding/xml"
	"io"
)

// A Database is a whole file, with its values still in KLayout's notation.
type Database struct {
	XMLName      xml.Name   `xml:"report-database"`
	Description  string     `xml:"description"`
	OriginalFile string     `xml:"original-file"`
	Generator    string     `xml:"generator"`
	Top          string     `xml:"top-cell"`
	Tags         []Tag      `xml:"tags>tag"`
	Categories   []Category `xml:"categories>category"`
	Cells        []Cell     `xml:"cells>cell"`
	Items        []Item     `xml:"items>item"`
}

// A Cell is one that items lie in.
type Cell struct {
	Name    string   `xml:"name"`
	Variant string   `xml:"variant"`
	Parents []string `xml:"references>ref>parent"`
}

// An Item is a marker.
type Item struct {
	Notes
	Category     string   `xml:"category"` // as for [Writer.Item]
	Cell         string   `xml:"cell"`
	Multiplicity int      `xml:"multiplicity"`
	Image        string   `xml:"image"`
	Values       []string `xml:"values>value"`
}

// Read reads a database in UTF-8.
func Read(r io.Reader) (*Database, error) {
	d := new(Database)
	if err := xml.NewDecoder(r).Decode(d); err != nil {
		return nil, err
	}
	return d, nil
}
