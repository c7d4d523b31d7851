package keeper

import "syscall"

// GoNB does not run on Windows, so a keeper there ends only the ward itself.

func ownGroup() *syscall.SysProcAttr { return nil }

func endGroup(int) {}

func endSession(int) {}
