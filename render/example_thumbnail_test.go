package render_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"time"

	"softrender/render"
)

// thumbnail answers an uploaded model with its picture. A model that is read from a reader has no side files,
// so an upload cannot name a file of the server.
func thumbnail(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), 10*time.Second)
	defer cancel()

	loader := render.Loader{MaxBytes: 64 << 20, MaxTriangles: 2_000_000, MaxTexturePixels: 64_000_000}
	model, err := loader.Read(ctx, r.Body)
	var frame *render.Frame
	if err == nil {
		frame, err = render.Draw(ctx, model, render.Options{Width: 256, Height: 256})
	}
	if err != nil {
		http.Error(w, err.Error(), statusOf(err))
		return
	}
	w.Header().Set("Content-Type", "image/png")
	if err := render.EncodePNG(ctx, w, frame.Image); err != nil {
		log.Print(err)
	}
}

func statusOf(err error) int {
	switch {
	case errors.Is(err, render.ErrLimit):
		return http.StatusRequestEntityTooLarge
	case errors.Is(err, render.ErrUnsupported):
		return http.StatusUnsupportedMediaType
	case errors.Is(err, context.DeadlineExceeded):
		return http.StatusServiceUnavailable
	}
	return http.StatusUnprocessableEntity
}

func Example_thumbnailHandler() {
	for _, upload := range []string{"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "Dear Sir or Madam"} {
		response := httptest.NewRecorder()
		thumbnail(response, httptest.NewRequest(http.MethodPost, "/thumbnail", strings.NewReader(upload)))
		fmt.Println(response.Code, response.Header().Get("Content-Type"))
	}
	// Output:
	// 200 image/png
	// 415 text/plain; charset=utf-8
}
