// Command qtp solves and proves optimisation problems exactly, and checks the
// claims that papers make about them. Run qtp --help, or see docs/commands.md.
package main

import (
	"context"
	"os"

	"github.com/qtp-project/qtp/internal/cli"
)

func main() {
	os.Exit(cli.Main(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
