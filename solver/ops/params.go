// Package ops has the operators that pipelines are made of. Each function
// returns a step, and takes the arguments that the Starlark function of the
// same name does. Its comment lists them, with their defaults.
//
// Arguments are given by name in a [solver.Args]. A number is a [solver.Number],
// a choice is a [solver.Text], and True or False is a [solver.Flag]:
//
//	ops.PMX(solver.Args{"rate": solver.Linear(0.9, 0.1), "mate": solver.Text("roulette")})
package ops

import (
	"luciola/solver"
	"luciola/solver/internal/engine"
)

// maxCount bounds the parameters that count tries or repeats.
const maxCount = 1e9

func number(name string, value solver.Value, low, high float64, doc string) engine.Param {
	return engine.Param{Name: name, Kind: engine.Real, Default: value, Min: low, Max: high, Doc: doc}
}

func probability(name string, value solver.Value, doc string) engine.Param {
	return number(name, value, 0, 1, doc)
}

func count(name string, value solver.Value, low float64, doc string) engine.Param {
	return engine.Param{Name: name, Kind: engine.Count, Default: value, Min: low, Max: maxCount, Doc: doc}
}

// choice declares a parameter with named values.
func choice(name, value string, choices []string, doc string) engine.Param {
	return engine.Param{Name: name, Kind: engine.Choice, Default: solver.Text(value), Choices: choices, Doc: doc}
}

func steps(name, doc string) engine.Param {
	return engine.Param{Name: name, Kind: engine.Steps, Doc: doc}
}

func rate(value float64) engine.Param {
	return probability("rate", solver.Number(value), "The probability that an individual takes part.")
}

// constant makes a parameter refuse schedules.
func constant(param engine.Param) engine.Param {
	param.Constant = true
	return param
}

// collective marks a parameter that is read once for the whole population.
func collective(param engine.Param) engine.Param {
	param.Collective = true
	return param
}

// since marks a parameter that an engine version added to an older operator.
func since(version int, param engine.Param) engine.Param {
	param.Since = version
	return param
}
