package xmlscan

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

const document = `<?xml version="1.0"?>
<!-- <not> a tag -->
<c:root a = 'x>y' n:b="1 &amp; 2">
<list>1 2<!-- skipped --> 3 &lt;<![CDATA[<&lt;>]]></list><empty/>tail
</c:root>`

// describe lists each tag, and the text after each start tag.
func describe(stream io.Reader, size int64) (string, error) {
	var out strings.Builder
	var tag Tag
	s := NewScanner(stream, size)
	for s.Next(&tag) {
		if !tag.Starts {
			fmt.Fprintf(&out, "%d /%s; ", tag.Line(), tag.Name)
			continue
		}
		fmt.Fprintf(&out, "%d %s %s%s ", tag.Line(), tag.Name, tag.Find("a"), tag.Value("b"))
		text, err := s.AppendText(nil)
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&out, "%q; ", text)
	}
	return out.String(), s.Err()
}

func TestAnyWindowGivesTheSameTagsAndText(t *testing.T) {
	const want = `3 root x>y1 & 2 "\n"; 4 list  "1 2 3 <<&lt;>"; 4 /list; 4 empty  ""; 5 /root; `
	for size := range int64(len(document)) + 1 {
		if got, err := describe(iotest.OneByteReader(strings.NewReader(document)), size); got != want || err != nil {
			t.Fatalf("with a window of %d: %s (%v)", size+1, got, err)
		}
	}
}

func TestBadDocuments(t *testing.T) {
	for text, want := range map[string]string{
		"<a>text": "cut off", "<a><![CDATA[x": "cut off", "<a": "cut off", "<a></b>": "does not close",
		"<a b>c</a>": "not valid XML", strings.Repeat("<a>", longestPath): "nested too deeply",
	} {
		if _, err := describe(strings.NewReader(text), 64); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s gave %v, want %q", text, err, want)
		}
	}
}

func FuzzScanner(f *testing.F) {
	f.Add(document)
	f.Fuzz(func(t *testing.T, text string) {
		small, smallErr := describe(strings.NewReader(text), 1)
		whole, wholeErr := describe(strings.NewReader(text), int64(len(text)))
		if small != whole || (smallErr == nil) != (wholeErr == nil) {
			t.Errorf("the window changes the result: %s (%v), or %s (%v)", small, smallErr, whole, wholeErr)
		}
	})
}
