package gonbcell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"luciola/internal/base/atomicfile"
	"luciola/internal/base/sourcetext"
	"luciola/internal/notebook/ipynb"
	"luciola/internal/notebook/parcel"
	"luciola/internal/share/sandbox"
	"luciola/scripting"
	"luciola/scripting/display"
	"luciola/solver"
	"luciola/solver/tsp"
)

// Sources returns the Starlark that the cell executes or writes, as far as its files in dir can be read yet.
func (c *Cell) Sources(dir string) []string {
	var sources []string
	if c.write != nil {
		sources = append(sources, c.write.content)
	}
	for _, call := range c.calls {
		switch call.Verb {
		case Run:
			sources = append(sources, Dedent(call.Text))
		case RunFile:
			source, _ := ReadScript(&sandbox.Files{Dir: dir}, call.Text)
			sources = append(sources, source)
		}
	}
	return sources
}

// Execute makes the cell's calls, up to the first that fails. The session must have the given options.
func (c *Cell) Execute(
	ctx context.Context, session *scripting.Session, options scripting.Options, sink display.Sink,
) error {
	files := &sandbox.Files{Dir: options.Dir, Policy: sandbox.FromContext(ctx)}
	if c.write != nil {
		return c.write.execute(files)
	}
	link := scripting.Linker(!options.ForbidGo)
	run := func(name, source string) error {
		result, err := session.Execute(ctx, scripting.Cell{Name: name, Source: source}, sink)
		if result != nil {
			sink.Show(*result)
		}
		return err
	}
	runs := 0
	for _, call := range c.calls {
		var err error
		switch call.Verb {
		case Run:
			runs++
			err = run(c.nameOfRun(runs), Dedent(call.Text))
		case RunFile:
			var source string
			if source, err = ReadScript(files, call.Text); err == nil {
				err = run(call.Text, source)
			}
		case Set:
			err = SetValue(session, call.Text, *call.Value, link)
		case Get:
			err = c.fetch(session, call, sink)
		case Sweep:
			err = sweep(ctx, session, call, options, sink)
		case Solve:
			err = call.Problem.solve(ctx, options.Workers, link, sink)
		}
		if err != nil {
			return err
		}
	}
	if c.cutShort {
		return errors.New("this cell failed when GoNB executed it, so its later calls are unknown; execute it again")
	}
	return nil
}

func sweep(
	ctx context.Context, session *scripting.Session, call Call, options scripting.Options, sink display.Sink,
) error {
	result, err := call.Study.repeat(ctx, options.Workers, scripting.Linker(!options.ForbidGo), sink)
	if err != nil {
		return fmt.Errorf("nb.Sweep: %w", err)
	}
	return session.SetStudy(call.Text, result, len(result.Runs))
}

func (c *Cell) nameOfRun(number int) string {
	if number == 1 {
		return c.Name
	}
	return fmt.Sprintf("%s, call %d", c.Name, number)
}

func (p *Problem) solve(ctx context.Context, workers int, link solver.Linker, sink display.Sink) error {
	instance, noInstance := parcel.Unpack[*tsp.Instance](p.Instance, link)
	pipeline, noPipeline := parcel.Unpack[solver.Pipeline](p.Pipeline, link)
	err := errors.Join(noInstance, noPipeline)
	if err == nil {
		options := solver.Options{Settings: p.Settings, Engine: p.Engine, Workers: workers}
		_, err = scripting.Solve(ctx, instance, pipeline, options, sink)
	}
	if err != nil {
		return fmt.Errorf("nb.Solve: %w", err)
	}
	return ctx.Err()
}

func (w *fileWrite) execute(files *sandbox.Files) error {
	var content []byte
	if w.appends {
		var err error
		if content, err = readFile(files, w.path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	path, err := files.Writable(w.path)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, append(content, w.content...))
}

// ReadScript returns the source that RunFile executes.
func ReadScript(files *sandbox.Files, name string) (string, error) {
	data, err := readFile(files, name)
	if errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("there is no file %s; if a %%%%writefile cell makes it, execute that cell first", name)
	} else if err != nil {
		return "", err
	}
	source, err := sourcetext.Decode(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	return source, nil
}

func readFile(files *sandbox.Files, name string) ([]byte, error) {
	path, err := files.Readable(name)
	if err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, ipynb.MaxSize+1))
	if len(data) > ipynb.MaxSize {
		return nil, fmt.Errorf("%s is %w", name, ipynb.ErrTooLarge)
	}
	return data, err
}
