package cli

import (
	"strings"
	"testing"
	"time"
)

func TestManPages(t *testing.T) {
	pages := ManPages(Root("1.2.3"), time.Date(2030, 4, 5, 0, 0, 0, 0, time.UTC))
	for name, want := range map[string]string{
		"softrender.1":        ".TP\n\\fBbatch\\fR\n",
		"softrender-diff.1":   `.TH SOFTRENDER-DIFF 1 2030-04-05 "softrender 1.2.3"`,
		"softrender-batch.1":  `\fB\-\-shard I/N\fR`,
		"softrender-render.1": ".SH CAMERA\n",
	} {
		if !strings.Contains(pages[name], want) {
			t.Errorf("%s lacks %q:\n%s", name, want, pages[name])
		}
	}
	if got, want := roff(".a 'b' c\\d\n.e"), `\&.a \(aqb\(aq c\ed`+"\n"+`\&.e`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
