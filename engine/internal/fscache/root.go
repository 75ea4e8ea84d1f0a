package fscache

import (
	"math"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// A Root stands in for the working directory, which the engine never changes.
// It is safe for concurrent use.
type Root struct {
	Path string // absolute, with no symbolic links
	fd   int
}

// OpenRoot opens the directory at the absolute path.
func OpenRoot(path string) (*Root, error) {
	fd, err := unix.Open(path, searchOnly|unix.O_DIRECTORY|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	return &Root{path, fd}, nil
}

// Close gives up the directory's descriptor. The Root goes on working by path,
// so that a finished make can still be inspected.
func (r *Root) Close() {
	if r.fd != unix.AT_FDCWD {
		unix.Close(r.fd)
		r.fd = unix.AT_FDCWD
	}
}

// Abs returns name as an absolute path, without cleaning it.
func (r *Root) Abs(name string) string {
	if strings.HasPrefix(name, "/") || name == "" {
		return name
	}
	return strings.TrimSuffix(r.Path, "/") + "/" + name
}

func (r *Root) at(name string) string {
	if r.fd == unix.AT_FDCWD {
		return r.Abs(name)
	}
	return name
}

func (r *Root) open(name string, mode int) (int, error) {
	for {
		fd, err := unix.Openat(r.fd, r.at(name), mode|unix.O_CLOEXEC, 0)
		if err != unix.EINTR {
			return fd, err
		}
	}
}

// An Mtime is a modification time, or one of the values that stand for none.
type Mtime int64

// The special times. All real ones lie between Old and New.
const (
	Unknown Mtime = iota // not looked at yet
	Missing
	Old
	New Mtime = math.MaxInt64

	epoch = Old + 1
)

// MtimeOf converts t.
func MtimeOf(t time.Time) Mtime {
	const latest = math.MaxInt64/int64(time.Second) - 1
	if t.Unix() >= latest {
		return New - 1
	}
	return epoch + Mtime(max(0, t.UnixNano()))
}

// Real reports whether m is a time that a file has.
func (m Mtime) Real() bool { return m >= epoch && m < New }

// Time converts m, which must be Real.
func (m Mtime) Time() time.Time { return time.Unix(0, int64(m-epoch)) }

// Info is what make wants to know of a file.
type Info struct {
	Mtime              Mtime
	Size               int64
	Regular, Dir, Link bool
}

// Stat describes the file that name leads to.
func (r *Root) Stat(name string) (Info, error) { return r.stat(name, 0) }

// Lstat describes name itself, even if it is a symbolic link.
func (r *Root) Lstat(name string) (Info, error) { return r.stat(name, unix.AT_SYMLINK_NOFOLLOW) }

func (r *Root) stat(name string, flags int) (Info, error) {
	var st unix.Stat_t
	err := unix.Fstatat(r.fd, r.at(name), &st, flags)
	for err == unix.EINTR {
		err = unix.Fstatat(r.fd, r.at(name), &st, flags)
	}
	if err != nil {
		return Info{Mtime: Missing}, err
	}
	kind := st.Mode & unix.S_IFMT
	return Info{MtimeOf(time.Unix(st.Mtim.Unix())), st.Size, kind == unix.S_IFREG, kind == unix.S_IFDIR, kind == unix.S_IFLNK}, nil
}

// IsDir reports whether name leads to a directory.
func (r *Root) IsDir(name string) bool {
	info, _ := r.Stat(name)
	return info.Dir
}

// Realpath returns the canonical name of an existing file.
func (r *Root) Realpath(name string) (string, bool) {
	if _, err := r.Stat(name); err != nil {
		return "", false
	}
	path, err := filepath.EvalSymlinks(r.Abs(name))
	return path, err == nil
}

// IsAbsent reports whether err only means that there is no such file.
func IsAbsent(err error) bool { return err == unix.ENOENT || err == unix.ENOTDIR }
