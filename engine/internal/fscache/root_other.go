//go:build !linux

package fscache

import "golang.org/x/sys/unix"

const searchOnly = unix.O_RDONLY
