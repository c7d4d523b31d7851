package rear

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"time"

	"luciola/kernel/internal/gonbclient"
	"luciola/kernel/internal/keeper"
	"luciola/kernel/internal/wire"
)

const startPatience = time.Minute

// start sets g.running.
func (g *GoNB) start(ctx context.Context, task wire.Task) (err error) {
	// A kernel's program lies in DATA/kernels/NAME.
	self, _ := os.Executable()
	spec, err := Find(filepath.Join(self, "..", "..", ".."))
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "luciola-")
	if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			_ = os.RemoveAll(folder)
		}
	}()
	connection := wire.Connection{
		Transport: "ipc", IP: filepath.Join(folder, "gonb"), Key: g.Key, Scheme: "hmac-sha256",
		Shell: 1, Control: 2, IOPub: 3, Stdin: 4, Heartbeat: 5,
	}
	// GoNB reads the kernel's id from the name of this file, and its widgets reach Jupyter by that id.
	file := filepath.Join(folder, filepath.Base(g.ConnectionFile))
	content, _ := json.Marshal(connection)
	if err := os.WriteFile(file, content, 0o600); err != nil {
		return err
	}
	socket := filepath.Join(folder, "session")
	fresh := &instance{}
	if fresh.session, err = net.Listen("unix", socket); err != nil {
		return err
	}
	argv, env := spec.Command(file)
	env = append(env, gonbclient.SocketVariable+"="+socket)
	if fresh.ward, err = keeper.Start(argv, env, folder); err == nil {
		fresh.link, err = await(ctx, fresh.ward, task, connection)
	}
	if err != nil {
		_ = fresh.session.Close()
		return fmt.Errorf("GoNB did not start: %w", err)
	}
	go g.Serve(fresh.session)
	g.running = fresh
	return nil
}

// await connects to a GoNB that is starting. If that fails, it stops it.
func await(ctx context.Context, ward *keeper.Ward, task wire.Task, connection wire.Connection) (*wire.Link, error) {
	ctx, cancel := context.WithTimeout(ctx, startPatience)
	defer cancel()
	defer context.AfterFunc(ward.Life(), cancel)()
	link, err := task.Dial(ctx, connection)
	if err == nil {
		return link, nil
	}
	how, lastWords := ward.Stop()
	if errors.Is(err, context.DeadlineExceeded) {
		how = "it gave no answer for a minute"
	}
	if lastWords != "" {
		how += "\n" + lastWords
	}
	return nil, errors.New(how)
}
