package process

import "syscall"

func alive(handle int) bool {
	event, err := syscall.WaitForSingleObject(syscall.Handle(handle), 0)
	return err != nil || event != syscall.WAIT_OBJECT_0
}

// Detached returns the attributes of a process that the signals for its
// parent's group do not reach.
func Detached() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}
