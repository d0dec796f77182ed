package viewer

import (
	"strings"
	"testing"

	"github.com/layq/layq/internal/testkit/promise"
)

func TestPromisedRoutes(t *testing.T) {
	lines := []string{"GET /TOKEN/", strings.Replace(statusRoute, "/", "/TOKEN/", 1)}
	for pattern := range answers {
		lines = append(lines, strings.Replace(pattern, "/", "/TOKEN/", 1))
	}
	promise.Keep(t, "../../api/routes.txt", lines)
}
