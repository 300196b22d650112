package golden

import (
	"bufio"
	_ "embed" // for the page's style, controls and script
	"encoding/base64"
	"fmt"
	"html"
	"io"
	"net/url"
	"slices"
	"strings"

	"softrender/internal/mesh/format/source"
)

// The page is put together by hand because html/template would slow every start of the program.
var (
	//go:embed report.css
	reportStyle string
	//go:embed controls.html
	reportControls string
	//go:embed report.js
	reportScript string
)

// mostEmbedded bounds the bytes of pictures in one page, so that a browser can still open it.
// Comparisons beyond it link to their pictures.
const mostEmbedded = 128 << 20

const pageStart = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%[1]s: %[2]s</title>
<style>
%[3]s</style>
</head>
<body>
<h1>Golden check of %[1]s</h1>
<p>%[2]s</p>
`

// page writes a report. Its writer keeps the first error, which Flush returns.
type page struct {
	*bufio.Writer
	gallery  Gallery
	embedded int
}

// WriteHTML writes one page that needs no other file, with the pictures that the gallery holds.
func (rs Results) WriteHTML(w io.Writer, suite string, gallery Gallery) error {
	p := page{Writer: bufio.NewWriter(w), gallery: gallery}
	fmt.Fprintf(p, pageStart, text(suite), rs.Summary(), reportStyle)
	for _, status := range statuses {
		group := slices.DeleteFunc(slices.Clone(rs), func(r Result) bool { return r.Status != status })
		if status == Passed || status == Orphaned {
			p.list(status, group)
			continue
		}
		for _, r := range group {
			if err := p.section(r); err != nil {
				return err
			}
		}
	}
	fmt.Fprintf(p, "%s<script>\n%s</script>\n</body>\n</html>\n", reportControls, reportScript)
	return p.Flush()
}

// text makes a user's words safe in an element or a quoted attribute.
func text(s string) string { return html.EscapeString(source.Printable(s)) }

func warnings(r Result) string {
	var markup strings.Builder
	for _, warning := range r.Warnings {
		fmt.Fprintf(&markup, "<p><b>Warning:</b> %s</p>\n", text(warning))
	}
	return markup.String()
}

func (p *page) list(status Status, group Results) {
	if len(group) == 0 {
		return
	}
	open := ""
	if status != Passed || slices.ContainsFunc(group, func(r Result) bool { return len(r.Warnings) > 0 }) {
		open = " open"
	}
	fmt.Fprintf(p, "<section><details%s><summary><span class=\"status %s\">%[2]s</span>%d</summary><ul>\n", open, status, len(group))
	for _, r := range group {
		fmt.Fprintf(p, "<li>%s <span class=\"faint\">%s</span>%s</li>\n", text(r.Name), text(r.Message), warnings(r))
	}
	fmt.Fprintln(p, "</ul></details></section>")
}

func (p *page) section(r Result) error {
	embed := len(r.evidence.roles) > 0 && p.embedded < mostEmbedded
	fmt.Fprint(p, "<section")
	if embed {
		fmt.Fprintf(p, ` data-width="%d" data-height="%d"`, r.evidence.size.Width, r.evidence.size.Height)
		if d := r.Difference; d != nil && d.Worst != nil {
			fmt.Fprintf(p, ` data-worst-x="%d" data-worst-y="%d"`, d.Worst.X, d.Worst.Y)
		}
	}
	fmt.Fprintf(p, ">\n<h2><span class=\"status %s\">%[1]s</span>%s</h2>\n", r.Status, text(r.Name))
	fmt.Fprintf(p, "<p>%s</p>\n<p class=\"faint\">from %s</p>\n%s<div class=\"panes\">\n",
		text(r.Message), text(r.Input), warnings(r))
	for _, role := range r.evidence.roles {
		if !embed {
			link := url.URL{Path: "./" + role.fileName(r.Name)}
			fmt.Fprintf(p, "<a href=\"%s\">%s</a>\n", text(link.EscapedPath()), role)
		} else if err := p.figure(r.Name, role); err != nil {
			return err
		}
	}
	fmt.Fprintln(p, "</div>\n</section>")
	return nil
}

func (p *page) figure(name string, role role) error {
	picture, err := p.gallery.read(name, role)
	if err != nil {
		return err
	}
	p.embedded += len(picture)
	fmt.Fprintf(p, `<figure class="%s"><figcaption>%s</figcaption><div class="pane"><img alt="%[2]s" src="data:image/png;base64,%s"></div></figure>`+"\n",
		role, role.caption(), base64.StdEncoding.EncodeToString(picture))
	return nil
}
