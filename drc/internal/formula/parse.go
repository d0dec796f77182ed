// Package formula runs the expressions that KLayout scripts pass as strings: formulas on shapes
// and nets, such as "put('ratio', area(metal) / area)", and the scripts of a tiling processor.
//
// A value is nil, a bool, an int64, a float64, a string, a []any or an [Object]. Decimal numbers in a formula are floats.
// The operators are those of C, but they bind as in [levels], and floats that differ only by rounding are equal.
package formula

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Program is a parsed formula. Many goroutines may run it at once.
type Program struct {
	source                string
	root                  node
	locals                []string
	calls, names, members []string
}

// Calls returns the functions that the program calls and this package lacks. A host must give them.
func (p *Program) Calls() []string { return p.calls }

// Uses reports whether the program asks its host for a name, with arguments or without.
func (p *Program) Uses(name string) bool {
	return slices.Contains(p.calls, name) || slices.Contains(p.names, name)
}

// Names returns the bare names that are no variables. A host must give them, as calls without arguments.
func (p *Program) Names() []string { return p.names }

// Members returns the methods that the program calls on objects.
func (p *Program) Members() []string { return p.members }

var tokenPattern = regexp.MustCompile(`^(?:\s|#.*)*(0x[[:xdigit:]]+|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|\$?\w+|` +
	`'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|&&|\|\||<<|>>|!~|[<>=!]=|\S|$)`)

// levels are the binary operators, from the loosest to the tightest. Those of one level group from the left.
var levels = [][]string{
	{"||", "&&"}, {"==", "!=", "<", "<=", ">", ">=", "~", "!~"}, {"<<", ">>"}, {"+", "-"}, {"*", "/", "%"}, {"&", "|", "^"},
}

const mostDepth = 200

type parser struct {
	*Program
	constants map[string]any
	token     string // the next; "" at the end
	rest      string
	depth     int
	err       error
}

// Parse parses a formula in which some names stand for constants. The error for a
// form that only KLayout reads matches [errors.ErrUnsupported].
func Parse(source string, constants map[string]any) (*Program, error) {
	p := &parser{Program: &Program{source: source}, constants: constants, rest: source}
	p.next()
	// KLayout reads as far as it can, and real scripts end in a stray bracket.
	p.root = p.sequence()
	if p.token != "" && (p.token != ")" || strings.TrimSpace(p.rest) != "") {
		p.fail("the end")
	}
	return p.Program, p.err
}

func (p *parser) next() (taken string) {
	match := tokenPattern.FindStringSubmatch(p.rest)
	taken, p.token = p.token, ""
	if match != nil {
		p.token, p.rest = match[1], p.rest[len(match[0]):]
	}
	return taken
}

func (p *parser) accept(token string) bool {
	if p.token != token {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(token string) {
	if !p.accept(token) {
		p.fail(strconv.Quote(token))
	}
}

// A SyntaxError says why a formula does not parse.
type SyntaxError string

func (e SyntaxError) Error() string { return string(e) }

// fail records the first fault, and skips to the end.
func (p *parser) fail(wanted string) {
	if p.err == nil {
		p.err = SyntaxError(fmt.Sprintf("in the formula %.80q: expected %s at %.20q", p.source, wanted, p.token+p.rest))
	}
	p.token, p.rest = "", ""
}

// lacks is like fail, for a form that KLayout has.
func (p *parser) lacks(form string) {
	if p.err == nil {
		p.err = lacking(form)
	}
	p.fail("")
}

// lacking is the error for a feature that KLayout's expressions have and these lack.
type lacking string

func (l lacking) Error() string { return string(l) + " in a formula" }

func (lacking) Is(target error) bool { return target == errors.ErrUnsupported }

// nested parses a part that may hold others of its kind.
func (p *parser) nested(parse func() node) node {
	p.depth++
	if p.depth > mostDepth {
		p.fail("less nesting")
	}
	part := parse()
	p.depth--
	return part
}

func (p *parser) sequence() node {
	steps := []node{p.assignment()}
	for p.accept(";") && p.token != "" && p.token != ")" {
		steps = append(steps, p.assignment())
	}
	return sequence(steps)
}

func (p *parser) assignment() node {
	if p.accept("var") {
		if !isName(p.token) {
			p.fail("a name")
		}
		p.locals = append(p.locals, p.token)
		if !p.assigns() {
			p.next()
			return constant(nil)
		}
	}
	if slot := p.local(p.token); slot >= 0 && p.assigns() {
		p.next()
		p.next()
		return assign(slot, p.nested(p.assignment))
	}
	value := p.conditional()
	if p.token == "=" {
		p.lacks("an assignment to what no var has declared")
	}
	return value
}

// assigns reports whether an equals sign follows the next token.
func (p *parser) assigns() bool {
	match := tokenPattern.FindStringSubmatch(p.rest)
	return match != nil && match[1] == "="
}

func (p *parser) local(name string) int {
	for slot, local := range slices.Backward(p.locals) {
		if local == name {
			return slot
		}
	}
	return -1
}

func (p *parser) conditional() node {
	condition := p.binary(0)
	if !p.accept("?") {
		return condition
	}
	then := p.nested(p.conditional)
	p.expect(":")
	return choice(condition, then, p.nested(p.conditional))
}

func (p *parser) binary(level int) node {
	if level == len(levels) {
		return p.unary()
	}
	left := p.binary(level + 1)
	for slices.Contains(levels[level], p.token) {
		left = binary(p.next(), left, p.binary(level+1))
	}
	return left
}

func (p *parser) unary() node {
	switch p.token {
	case "!":
		p.next()
		return choice(p.nested(p.unary), constant(false), constant(true))
	case "-", "+", "~":
		return unary(p.next(), p.nested(p.unary))
	}
	operand := p.atom()
	for p.token == "." || p.token == "[" {
		if p.next() == "[" {
			operand = binary("[]", operand, p.nested(p.sequence))
			p.expect("]")
			continue
		}
		if !isName(p.token) {
			p.fail("a method")
		}
		name := p.next()
		p.members, operand = append(p.members, name), method(operand, name, p.arguments(true))
	}
	return operand
}

func (p *parser) atom() node {
	switch token := p.token; {
	case token == "(":
		p.next()
		inner := p.nested(p.sequence)
		p.expect(")")
		return inner
	case token == "[":
		p.next()
		return list(p.items("]", false))
	case token == "{":
		p.lacks("a dictionary")
	case isName(token):
		return p.name(p.next())
	default:
		if value := literal(token); value != nil {
			p.next()
			return value
		}
		p.fail("a value")
	}
	return constant(nil)
}

var escapes = regexp.MustCompile(`\\(?:[0-7]{1,3}|.)`)

// literal returns what a number, a string or a group such as $1 stands for, and nil for any other token.
func literal(token string) node {
	if len(token) < 2 && strings.ContainsAny(token, `'"$`) || token == "" {
		return nil
	}
	if token[0] == '"' || token[0] == '\'' {
		return constant(escapes.ReplaceAllStringFunc(token[1:len(token)-1], unescape))
	}
	if number, err := strconv.ParseUint(token[1:], 10, 8); token[0] == '$' && err == nil {
		return group(int(number))
	}
	if whole, err := strconv.ParseInt(token, 0, 64); strings.HasPrefix(token, "0x") && err == nil {
		return constant(whole)
	}
	if number, err := strconv.ParseFloat(token, 64); err == nil {
		return constant(number)
	}
	return nil
}

func unescape(escape string) string {
	if code, err := strconv.ParseUint(escape[1:], 8, 16); err == nil {
		return string([]byte{byte(code)})
	}
	return cmp.Or(map[string]string{`\n`: "\n", `\r`: "\r", `\t`: "\t"}[escape], escape[1:])
}

// arguments parses those of a call, which needs no brackets if it has none.
func (p *parser) arguments(keywords bool) []node {
	if !p.accept("(") {
		return nil
	}
	return p.items(")", keywords)
}

// items parses values between commas, up to a closing bracket.
func (p *parser) items(end string, keywords bool) (items []node) {
	for p.token != end && p.err == nil {
		if keywords && isName(p.token) && p.assigns() {
			name := p.next()
			p.next()
			items = append(items, keyword(name, p.nested(p.assignment)))
		} else {
			items = append(items, p.nested(p.assignment))
		}
		if p.token != end {
			p.expect(",")
		}
	}
	p.expect(end)
	return items
}

func (p *parser) name(name string) node {
	if builtin, is := functions[name]; is && p.token == "(" {
		return builtin.call(name, p.arguments(false))
	}
	if p.token == "(" {
		p.calls = append(p.calls, name)
		return call(name, p.arguments(true))
	}
	if slot := p.local(name); slot >= 0 {
		return func(r *run) any { return r.locals[slot] }
	}
	for _, known := range []map[string]any{p.constants, literals} {
		if value, is := known[name]; is {
			return constant(value)
		}
	}
	p.names = append(p.names, name)
	return call(name, nil)
}

var literals = map[string]any{"nil": nil, "true": true, "false": false, "M_PI": math.Pi, "M_E": math.E}

func isName(token string) bool {
	return token != "" && (token[0] == '_' || 'a' <= token[0]|0x20 && token[0]|0x20 <= 'z')
}
