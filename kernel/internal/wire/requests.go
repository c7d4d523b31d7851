package wire

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"

	"luciola/internal/notebook/ipynb"
)

// answer sends what reply returns, unless that is nil, between busy and idle.
func (s *Server) answer(r *request, reply func(*request) []byte) {
	s.status(r.header, "busy")
	defer s.status(r.header, "idle")
	var content []byte
	defer func() {
		if cause := recover(); cause != nil {
			content = refusal(fmt.Errorf("internal error, please report it: %v", cause))
		}
		s.dismiss(r)
		if content != nil {
			kind := strings.TrimSuffix(r.kind, "_request") + "_reply"
			r.from.Reply(s.encode(r.route, kind, r.header, noFields, content))
		}
	}()
	content = reply(r)
}

// controlReply answers the requests that need not wait for a running cell.
func (s *Server) controlReply(r *request) []byte {
	switch r.kind {
	case "kernel_info_request":
		return marshal(struct {
			Status   string `json:"status"`
			Protocol string `json:"protocol_version"`
			Info
		}{"ok", protocolVersion, s.info})
	case "interrupt_request":
		s.Interrupt()
		return []byte(`{"status":"ok"}`)
	case "shutdown_request":
		return with(r, struct{ Restart bool }{}, func(content struct{ Restart bool }) []byte {
			s.stop()
			return fmt.Appendf(nil, `{"status":"ok","restart":%t}`, content.Restart)
		})
	}
	if strings.HasSuffix(r.kind, "_request") {
		return refusal(fmt.Errorf("this kernel takes no %s on this channel", r.kind))
	}
	return nil
}

func (s *Server) shellReply(r *request) []byte {
	if reply := s.relayHint(r); reply != nil {
		return reply
	}
	switch r.kind {
	case "execute_request":
		defaults := executeRequest{StoreHistory: true, StopOnError: true}
		return with(r, defaults, func(content executeRequest) []byte { return s.execute(r, content) })
	case "complete_request":
		return with(r, codeRequest{}, s.complete)
	case "inspect_request":
		return with(r, codeRequest{}, s.inspect)
	case "is_complete_request":
		return with(r, codeRequest{}, s.isComplete)
	case "history_request":
		return with(r, historyRequest{}, s.history.reply)
	case "comm_info_request":
		return with(r, commInfo{}, s.listComms)
	case CommOpen, CommData, CommClose:
		s.receiveComm(r)
		return nil
	}
	return s.controlReply(r)
}

// with decodes a request's content over its defaults, and passes it to reply.
func with[T any](r *request, content T, reply func(T) []byte) []byte {
	if err := json.Unmarshal(r.content, &content); err != nil {
		return refusal(fmt.Errorf("malformed %s: %w", r.kind, err))
	}
	return reply(content)
}

type failure struct {
	Kind      string   `json:"ename"`
	Message   string   `json:"evalue"`
	Traceback []string `json:"traceback"`
}

type errorReply struct {
	Status string `json:"status"`
	Count  int    `json:"execution_count,omitempty"`
	failure
}

func refusal(err error) []byte {
	return marshal(errorReply{Status: "error", failure: failure{"KernelError", err.Error(), []string{err.Error()}}})
}

type codeRequest struct {
	Code   string `json:"code"`
	Cursor int    `json:"cursor_pos"`
}

// offset converts the cursor from code points to bytes. It is clamped, since
// some clients count UTF-16 units.
func (c codeRequest) offset() int {
	points := 0
	for offset := range c.Code {
		if points >= c.Cursor {
			return offset
		}
		points++
	}
	return len(c.Code)
}

func (s *Server) complete(c codeRequest) []byte {
	matches, start, end := s.language.Complete(c.Code, c.offset())
	return marshal(struct {
		Status   string   `json:"status"`
		Matches  []string `json:"matches"`
		Start    int      `json:"cursor_start"`
		End      int      `json:"cursor_end"`
		Metadata struct{} `json:"metadata"`
	}{
		Status: "ok", Matches: append([]string{}, matches...),
		Start: utf8.RuneCountInString(c.Code[:start]), End: utf8.RuneCountInString(c.Code[:end]),
	})
}

func (s *Server) inspect(c codeRequest) []byte {
	data := s.language.Inspect(c.Code, c.offset())
	if data == nil {
		data = ipynb.Object{}
	}
	return marshal(struct {
		Status   string       `json:"status"`
		Found    bool         `json:"found"`
		Data     ipynb.Object `json:"data"`
		Metadata struct{}     `json:"metadata"`
	}{Status: "ok", Found: len(data) > 0, Data: data})
}

func (s *Server) isComplete(c codeRequest) []byte {
	status, indent := s.language.IsComplete(c.Code)
	reply := map[string]string{"status": status}
	if status == "incomplete" {
		reply["indent"] = indent
	}
	return marshal(reply)
}
