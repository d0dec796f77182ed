package viewer

import (
	"testing"

	"github.com/layq/layq/internal/testkit/promise"
)

func TestPromisedRoutes(t *testing.T) {
	lines := []string{"GET /TOKEN/"}
	for path := range new(Server).answers() {
		lines = append(lines, "GET /TOKEN/"+path)
	}
	promise.Keep(t, "../../api/routes.txt", lines)
}
