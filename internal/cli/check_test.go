package cli

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/qtp-project/qtp/internal/proof"
)

func TestHugeCertificateIsRefusedUnread(t *testing.T) {
	path := filepath.Join(t.TempDir(), "proof.json")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, proof.MaxFileSize+1); err != nil {
		t.Fatal(err)
	}
	var message strings.Builder
	exit := Main(t.Context(), []string{"check", "-", path}, strings.NewReader("model M { var a >= 0; minimize a }"), io.Discard, &message)
	if exit != int(badInput) || !strings.Contains(message.String(), "size limit of 1024 MB") {
		t.Errorf("got %d, %s", exit, &message)
	}
}
