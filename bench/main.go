// Command bench runs qtp and its peers on the same problems, and prints the
// ratios beside their targets.
//
//	go run ./bench [-list] [-data FOLDER] [SUITE...]
//
// It installs missing peers with apt-get. It exits with 1 if a suite cannot run
// or two answers disagree; a missed target is printed and is not an error.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"slices"
)

// A suite is a group of figures. Each has its own file.
type suite struct {
	name, about string
	packages    []string // Debian's, of the peers that it runs
	run         func(context.Context, *bench) error
}

func main() {
	list := flag.Bool("list", false, "list the suites")
	data := flag.String("data", os.Getenv("QTP_DATA"), "the `folder` of public test sets")
	flag.Parse()
	if *list {
		for _, s := range suites() {
			fmt.Printf("%-12s %s\n", s.name, s.about)
		}
		return
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, flag.Args(), *data)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, names []string, data string) (err error) {
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	b, err := newBench(ctx, data)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	fmt.Printf("%s, %s/%s, %d cores\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	var failures []error
	for _, s := range chosen {
		printHeading(s)
		err := install(ctx, s.packages)
		if err == nil {
			err = s.run(ctx, b)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", s.name, err))
		}
	}
	fmt.Printf("\n%d targets met, %d missed\n", b.met, b.missed)
	return errors.Join(failures...)
}

func choose(names []string) ([]suite, error) {
	all := suites()
	if len(names) == 0 {
		return all, nil
	}
	var chosen []suite
	for _, name := range names {
		k := slices.IndexFunc(all, func(s suite) bool { return s.name == name })
		if k < 0 {
			return nil, fmt.Errorf("there is no suite %q; -list shows them", name)
		}
		chosen = append(chosen, all[k])
	}
	return chosen, nil
}
