package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestManual runs the commands in the README and under docs/. A code block marked
// "file=NAME" is saved first. In one marked "console", each "$ qtp" line must print
// the lines below it, where "..." stands for any. A bare qtp line must be good input.
func TestManual(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	papers, _ := filepath.Glob("../../docs/papers/*.md")
	pages, _ := filepath.Glob("../../docs/*.md")
	for _, page := range append(append(pages, papers...), "../../README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			dir := t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../../examples")); err != nil {
				t.Fatal(err)
			}
			checkLinks(t, page, string(text))
			for _, block := range regexp.MustCompile("(?ms)^```(.*?)\n(.*?)^```$").FindAllStringSubmatch(string(text), -1) {
				runBlock(t, dir, block[1], block[2])
			}
		})
	}
}

func checkLinks(t *testing.T, page, text string) {
	t.Helper()
	for _, link := range regexp.MustCompile(`\]\(([\w./-]+\.(?:md|png|qtp))(?:#[\w-]+)?\)`).FindAllStringSubmatch(text, -1) {
		if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
			t.Errorf("a broken link: %v", err)
		}
	}
}

func runBlock(t *testing.T, dir, marks, body string) {
	t.Helper()
	if _, name, isFile := strings.Cut(marks, "file="); isFile {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(body), 0o600); err != nil {
			t.Fatal(err)
		}
		return
	}
	if marks == "console" {
		for _, entry := range strings.Split("\n"+body, "\n$ ")[1:] {
			command, shown, _ := strings.Cut(entry, "\n")
			want := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(shown)+"\n"), `\.\.\.`+"\n", "(?s:.*)")
			if got, _ := shell(dir, command); !regexp.MustCompile(`\A` + want + `\z`).MatchString(strings.TrimSpace(got) + "\n") {
				t.Errorf("%s prints:\n%s", command, got)
			}
		}
		return
	}
	for line := range strings.Lines(body) {
		if strings.HasPrefix(line, "qtp ") && strings.Contains(line, "examples") {
			if got, status := shell(dir, line); status > 1 {
				t.Errorf("%s exits with %d:\n%s", line, status, got)
			}
		}
	}
}

func shell(dir, line string) (output string, status int) {
	command := exec.Command("sh", "-c", line)
	command.Dir = dir
	printed, _ := command.CombinedOutput() // the status tells of a failure
	return string(printed), command.ProcessState.ExitCode()
}
