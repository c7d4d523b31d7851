package pack

import (
	"fmt"

	"luciola/internal/share/record"
	"luciola/solver"
)

// namesakes tells apart different functions of one name, by a number after the second and later ones.
type namesakes struct {
	// numbers has, for each name, the number of each function that has been printed.
	numbers map[string]map[record.Identity]int
	// example is the first name that needed a number.
	example string
}

func newNamesakes() *namesakes { return &namesakes{numbers: map[string]map[record.Identity]int{}} }

// print returns one of an entry's pipelines as text.
func (n *namesakes) print(entry record.Entry, p solver.Pipeline) string {
	p, _ = p.MapFunctions(func(f *solver.Function) (*solver.Function, error) { // which never fails
		return &solver.Function{Name: n.name(f.Name, entry.Functions[f])}, nil
	})
	return p.String()
}

func (n *namesakes) name(name string, identity record.Identity) string {
	if n.numbers[name] == nil {
		n.numbers[name] = map[record.Identity]int{}
	}
	numbers := n.numbers[name]
	if numbers[identity] == 0 {
		numbers[identity] = len(numbers) + 1
	}
	if numbers[identity] == 1 {
		return name
	}
	if n.example == "" {
		n.example = name
	}
	return fmt.Sprintf("%s #%d", name, numbers[identity])
}

// legend explains the numbers in a paragraph, if there are any.
func (n *namesakes) legend() []string {
	if n.example == "" {
		return nil
	}
	return []string{fmt.Sprintf("Different functions of one name are numbered: %s and %[1]s #2 differ "+
		"in their code, or in a value that they use.", n.example)}
}
