// Package formula runs the small expressions that KLayout scripts pass as
// strings, such as "put('ratio', area(metal) / area)".
//
// A value is nil, a bool, a number, a string or an [Object]. There are variables
// (var x = 1; x = x + 1), the operators of C but for those on bits, and some functions of numbers.
package formula

import (
	"fmt"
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

var tokenPattern = regexp.MustCompile(`^(?:\s|#.*)*((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|\w+|` +
	`'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|&&|\|\||[<>=!]=|\S|$)`)

// levels are the binary operators, from the loosest to the tightest.
var levels = [][]string{{"||"}, {"&&"}, {"==", "!=", "<", "<=", ">", ">="}, {"+", "-"}, {"*", "/", "%"}}

const mostDepth = 200

type parser struct {
	*Program
	constants map[string]any
	token     string // the next; "" at the end
	rest      string
	depth     int
	err       error
}

// Parse parses a formula in which some names stand for constants.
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

// fail records the first fault, and skips to the end.
func (p *parser) fail(wanted string) {
	if p.err == nil {
		p.err = fmt.Errorf("in the formula %.80q: expected %s at %.20q", p.source, wanted, p.token+p.rest)
	}
	p.token, p.rest = "", ""
}

func (p *parser) sequence() node {
	steps := []node{p.assignment()}
	for p.accept(";") && p.token != "" {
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
		return assign(slot, p.conditional())
	}
	return p.conditional()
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
	p.depth++
	if p.depth > mostDepth {
		p.fail("less nesting")
	}
	defer func() { p.depth-- }()
	condition := p.binary(0)
	if !p.accept("?") {
		return condition
	}
	then := p.conditional()
	p.expect(":")
	return choice(condition, then, p.conditional())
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
	var signs []string
	for p.token == "!" || p.token == "-" {
		signs = append(signs, p.next())
	}
	operand := p.atom()
	for p.accept(".") {
		if !isName(p.token) {
			p.fail("a method")
		}
		p.members, operand = append(p.members, p.token), member(operand, p.token)
		p.next()
		if p.accept("(") {
			p.expect(")")
		}
	}
	for _, sign := range slices.Backward(signs) {
		if sign == "-" {
			operand = binary("-", constant(0.0), operand)
		} else {
			operand = choice(operand, constant(false), constant(true))
		}
	}
	return operand
}

func (p *parser) atom() node {
	if p.accept("(") {
		inner := p.conditional()
		p.expect(")")
		return inner
	}
	if isName(p.token) {
		return p.name(p.next())
	}
	if number, err := strconv.ParseFloat(p.token, 64); err == nil {
		p.next()
		return constant(number)
	}
	if len(p.token) >= 2 && (p.token[0] == '"' || p.token[0] == '\'') {
		quoted := p.next()
		return constant(strings.NewReplacer(`\\`, `\`, `\'`, `'`, `\"`, `"`, `\n`, "\n", `\t`, "\t").Replace(quoted[1 : len(quoted)-1]))
	}
	p.fail("a value")
	return constant(nil)
}

func (p *parser) name(name string) node {
	if p.accept("(") {
		var args []node
		for p.token != ")" && p.err == nil {
			args = append(args, p.conditional())
			if p.token != ")" {
				p.expect(",")
			}
		}
		p.expect(")")
		if functions[name] == nil {
			p.calls = append(p.calls, name)
		}
		return call(name, args)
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

func isName(token string) bool {
	return token != "" && (token[0] == '_' || 'a' <= token[0]|0x20 && token[0]|0x20 <= 'z')
}
