package lang

import (
	"cmp"
	"strings"
)

// The remedies that several of Python's names share.
const (
	forRandom = "an operator draws from ctx.rand, which follows the run's seed: " +
		"it has int, float, uniform, normal, levy, choice, sample and shuffle"
	forClock = "results must repeat, so there is no clock: " +
		"%time measures a statement, and run.seconds is the time that a run took"
	forPlots = "draw with the plot module, as in plot.line, plot.scatter, plot.tour and plot.convergence"
	forFiles = "instance(path) reads cities, load(path, name) reads a library, " +
		"write_text(path, text) writes a file, and values write their own, as in study.to_csv(path)"
	forArrays  = "use lists and comprehensions, with math and stats; random numbers come from ctx.rand"
	forTables  = "table(rows) makes a table, and its to_csv(path) writes a file that pandas reads"
	forRecords = "keep the data in a dict, and write functions that take it"
	forWorkers = "solve and sweep use every core already; workers = n sets their number"
	forSpeed   = "the functions in a pipeline are compiled already, so leave it out; " +
		"explain(pipeline) shows how each of them runs"
)

// absentBuiltins says what to type in place of the built-ins of Python that do not exist.
var absentBuiltins = map[string]string{
	"isinstance": `compare type(x) with a name, as in type(x) == "int"`,
	"callable":   `compare type(x) with "function"`,
	"open":       forFiles,
	"input":      "param(name, default) takes a value from the command line",
	"next":       "make a list and take its element [0]",
	"iter":       "loop over the value, or index it",
	"bin":        `type format(x, "#b")`,
	"hex":        `type format(x, "#x")`,
	"oct":        `type format(x, "#o")`,
	"__name__":   "a script runs from its first line to its last, so call your main function plainly",
	// The parser takes what is not quite a load statement for a call.
	"load": `to read a library, type load("file.star", "name", alias = "name") ` +
		"with the quotes and commas as here, and not within a def, an if or a loop",
}

// absentModules says what to type in place of well-known Python modules. An
// entry such as "random.shuffle" is for one member.
var absentModules = map[string]string{
	"random":             forRandom,
	"random.random":      inOperator("ctx.rand.float()"),
	"random.randrange":   inOperator("ctx.rand.int(n), for 0 to n - 1"),
	"random.randint":     inOperator("a + ctx.rand.int(b - a + 1), for a to b"),
	"random.uniform":     inOperator("ctx.rand.uniform(low, high)"),
	"random.gauss":       inOperator("ctx.rand.normal(mean, sd)"),
	"random.choice":      inOperator("ctx.rand.choice(items)"),
	"random.choices":     inOperator("ctx.rand.choice(items, weights), once for each draw"),
	"random.sample":      inOperator("ctx.rand.sample(items, k)"),
	"random.shuffle":     inOperator("ctx.rand.shuffle(items)"),
	"random.expovariate": inOperator("-math.log(1 - ctx.rand.float()) / rate"),
	"random.seed":        "give the seed to the run, as in solve(cities, seed = 1); ctx.rand follows it",

	"time": forClock, "timeit": forClock, "datetime": forClock,
	"matplotlib": forPlots, "pylab": forPlots, "seaborn": forPlots, "plotly": forPlots,
	"os": forFiles, "io": forFiles, "pathlib": forFiles, "glob": forFiles, "pickle": forFiles,
	"pandas": forTables, "csv": forTables,
	"dataclasses": forRecords, "enum": forRecords, "abc": forRecords,
	"multiprocessing": forWorkers, "threading": forWorkers, "concurrent": forWorkers, "joblib": forWorkers,
	"numpy": forArrays, "array": forArrays,

	"itertools": "write a comprehension, as in [(a, b) for a in xs for b in ys] for a product; " +
		"zip(xs, xs[1:]) gives neighbouring pairs, and + joins lists",
	"collections": "count with counts[key] = counts.get(key, 0) + 1, " +
		"group with groups.setdefault(key, []).append(x), and use a list for a queue; a dict keeps its order",
	"heapq":      "min(items, key = f) gives the least item, and sorted(items, key = f)[:k] the k least",
	"bisect":     "len([v for v in items if v < x]) is the place of x in a sorted list",
	"functools":  "a lambda fixes arguments, a for loop reduces, and a dict remembers results",
	"operator":   "write a lambda, as in key = lambda row: row[1]",
	"statistics": "the stats module has mean, median, stdev and quantile",
	"scipy":      "the stats module has wilcoxon, mann_whitney and friedman, and cities.dist(i, j) is a distance",
	"networkx":   "points(...) and matrix(...) make an instance, and solve finds its tour",
	"tsplib95":   "instance(name) and instance(path) read TSPLIB's files",
	"re":         "strings have find, split, partition, replace, startswith and endswith",
	"sys":        "param(name, default) takes a value from the command line, and math.inf is above every number",
	"argparse":   "param(name, default) takes a value from the command line",
	"typing":     "there are no type annotations, so leave it out",
	"tqdm":       "solve and sweep show their own progress",
	"numba":      forSpeed,
	"cython":     forSpeed,
}

// aliases holds the names that Python users give to modules, and to members that they import.
var aliases = map[string]string{
	"np": "numpy", "pd": "pandas", "plt": "matplotlib", "sns": "seaborn", "nx": "networkx",
	"defaultdict": "collections", "Counter": "collections", "deque": "collections",
	"jit": "numba", "njit": "numba",
	"permutations": "itertools", "combinations": "itertools",
	"shuffle": "random.shuffle", "randint": "random.randint", "random.normalvariate": "random.gauss",
}

func inOperator(call string) string { return "an operator draws from the run's seed: type " + call }

// moduleRemedy returns what to type in place of a Python module or one of its
// parts, such as matplotlib.pyplot. It returns "" for one that is not known.
func moduleRemedy(path string) string {
	module, _, _ := strings.Cut(path, ".")
	return cmp.Or(absentModules[cmp.Or(aliases[path], path)], absentModules[cmp.Or(aliases[module], module)])
}
