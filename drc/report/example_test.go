package report_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/layq/layq/drc/report"
)

func Example() {
	outcome, err := report.Read(context.Background(), "testdata/v1.json", 0)
	if err != nil {
		log.Fatal(err)
	}
	if err := report.WriteTable(os.Stdout, outcome, report.TableOptions{}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Verdict(outcome)[0])
	// Output:
	// rule  count  distinct  cell  worst at     in that cell         measured                description
	// m1.2  2      1         bit   0.145,0.5    (0.145,0;0.265,0.5)  0.12 um (limit 0.14)    m1 space < 0.14
	// m1.6  1      1         chip  -0.3,-0.3                         0.08 um2 (limit 0.083)  m1 too small
	// ct's  1      1         pad   0.005,0.005  (0,0;0,0.16)         0.16 um                 cut of the wrong size
	//
	// Failed: 4 violations of 3 rules in chip.
}
