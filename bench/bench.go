package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// bench is what the suites share.
type bench struct {
	root        string // of the repository
	scratch     string // removed at the end
	data        string // the folder of public test sets, or empty
	qtp         string // the command, once built
	met, missed int
}

func newBench(ctx context.Context, data string) (*bench, error) {
	module, err := exec.CommandContext(ctx, "go", "env", "GOMOD").Output()
	if err != nil || filepath.Base(strings.TrimSpace(string(module))) != "go.mod" {
		return nil, errors.New("run this from a clone of the repository, with go on the PATH")
	}
	scratch, err := os.MkdirTemp("", "qtp-bench-")
	return &bench{root: filepath.Dir(string(module)), scratch: scratch, data: data}, err
}

// command returns the path of qtp, which it builds at the first call.
func (b *bench) command(ctx context.Context) (string, error) {
	if b.qtp == "" {
		path := b.path("qtp")
		if err := prepare(ctx, "go", "build", "-C", b.root, "-o", path, "./cmd/qtp"); err != nil {
			return "", err
		}
		b.qtp = path
	}
	return b.qtp, nil
}

// compile builds bench/peers/NAME.cc and returns the path of the program.
func (b *bench) compile(ctx context.Context, name string, libraries ...string) (string, error) {
	path, source := b.path(name), filepath.Join(b.root, "bench", "peers", name+".cc")
	return path, prepare(ctx, "g++", append([]string{"-O3", "-DNDEBUG", "-std=c++17", "-o", path, source}, libraries...)...)
}

// path returns that of a scratch file.
func (b *bench) path(name string) string { return filepath.Join(b.scratch, name) }

// write makes a scratch file and returns its path.
func (b *bench) write(name string, content func(io.Writer) error) (string, error) {
	file, err := os.Create(b.path(name))
	if err != nil {
		return "", err
	}
	out := bufio.NewWriter(file)
	return file.Name(), errors.Join(content(out), out.Flush(), file.Close())
}

// set returns the folder of a public test set. Without one it says that the
// suite is skipped, and reports false.
func (b *bench) set(name string) (string, bool) {
	if b.data == "" {
		fmt.Println("skipped: neither -data nor QTP_DATA names the folder of test sets")
	}
	return filepath.Join(b.data, name), b.data != ""
}

// install installs those of the Debian packages that are missing.
func install(ctx context.Context, packages []string) error {
	var missing []string
	for _, name := range packages {
		status, _ := exec.CommandContext(ctx, "dpkg-query", "--show", "--showformat=${db:Status-Status}", name).Output()
		if string(status) != "installed" {
			missing = append(missing, name)
		}
	}
	if len(missing) == 0 {
		return nil
	}
	fmt.Println("installing", strings.Join(missing, " "))
	for _, words := range [][]string{{"apt-get", "update"}, append([]string{"apt-get", "install", "--yes", "--no-install-recommends"}, missing...)} {
		if os.Geteuid() != 0 {
			words = append([]string{"sudo"}, words...)
		}
		if err := prepare(ctx, words[0], words[1:]...); err != nil {
			return err
		}
	}
	return nil
}

// prepare runs a command that is not measured.
func prepare(ctx context.Context, name string, args ...string) error {
	if output, err := exec.CommandContext(ctx, name, args...).CombinedOutput(); err != nil {
		return fmt.Errorf("%s %s: %w\n%s", name, strings.Join(args, " "), err, output)
	}
	return nil
}
