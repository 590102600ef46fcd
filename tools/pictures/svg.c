#include "svg.h"

#include "base/file.h"
#include "base/maths.h"

/* The drawing is ten times the size that it is shown at, so that whole numbers are fine enough. */
static const char STYLES[] =
    "text{font:140px sans-serif;text-anchor:middle;fill:currentColor}\n"
    "path{fill:none;stroke:currentColor;stroke-width:16;stroke-linecap:round;"
    "stroke-linejoin:round}\n"
    "circle{fill:currentColor;stroke:#252a35;stroke-width:14}\n"
    ".title{font-size:160px;font-weight:bold}.small{font-size:120px}\n"
    "path.bone{stroke-width:40}.thin{stroke-width:8}.dashed{stroke-dasharray:30 50}\n"
    ".faint{color:#a0a9bb}.mark{color:#ffe45c}.wrong{color:#ff7a85}\n"
    ".good{color:#7fdc9a}.blue{color:#6db8f0}.orange{color:#f9a653}\n";

svg svg_begin(int height) {
    svg out = {.height = height};
    lmb_buffer_format(&out.text,
                      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                      "viewBox=\"0 0 %d0 %d0\" color=\"#f1f3f7\">\n<style>\n%s</style>\n"
                      "<rect width=\"100%%\" height=\"100%%\" rx=\"80\" fill=\"#252a35\"/>\n",
                      SVG_WIDTH, height, SVG_WIDTH, height, STYLES);
    return out;
}

bool svg_save(svg *out, const char *path, lmb_error *error) {
    lmb_buffer_text(&out->text, "</svg>\n");
    const bool saved = out->text.failed
                           ? lmb_fail(error, LMB_ERROR_MEMORY, "%s: out of memory", path)
                           : lmb_write_file(path, lmb_buffer_bytes(&out->text), error);
    lmb_buffer_release(&out->text);
    return saved;
}

static void write_text(svg *out, const char *style, long x, long y, const char *words) {
    lmb_buffer_format(&out->text, "<text class=\"%s\" x=\"%ld\" y=\"%ld\">%s</text>\n", style, x, y,
                      words);
}

void svg_panel(svg *out, int middle, const char *title, const char *note) {
    write_text(out, "title", middle * 10, 320, title);
    write_text(out, "faint", middle * 10, out->height * 10 - 180, note);
}

void svg_place(svg *out, float x, float y, float pixels_per_metre) {
    out->origin = (lmb_vec2){x, y};
    out->pixels_per_metre = pixels_per_metre;
}

static long x_of(const svg *out, lmb_vec3 point) {
    return lroundf(10 * (out->origin.x + point.x * out->pixels_per_metre));
}

static long y_of(const svg *out, lmb_vec3 point) {
    return lroundf(10 * (out->origin.y - point.y * out->pixels_per_metre));
}

static void write_points(svg *out, const lmb_vec3 *points, int count) {
    for (int i = 0; i < count; i++) {
        lmb_buffer_format(&out->text, "%s%ld %ld", i ? " " : "", x_of(out, points[i]),
                          y_of(out, points[i]));
    }
    lmb_buffer_text(&out->text, "\"/>\n");
}

void svg_lines(svg *out, const char *style, const lmb_vec3 *points, int count) {
    lmb_buffer_format(&out->text, "<path class=\"%s\" d=\"M", style);
    write_points(out, points, count);
}

void svg_line(svg *out, const char *style, lmb_vec3 from, lmb_vec3 to) {
    svg_lines(out, style, (const lmb_vec3[]){from, to}, 2);
}

void svg_arrow(svg *out, const char *style, lmb_vec3 from, lmb_vec3 to) {
    const lmb_vec3 way = lmb_vec3_normalize(lmb_vec3_sub(from, to), (lmb_vec3){1, 0, 0});
    const lmb_vec3 back = lmb_vec3_scale(way, 6 / out->pixels_per_metre);
    const lmb_vec3 left = {to.x + back.x - back.y / 2, to.y + back.y + back.x / 2, 0};
    const lmb_vec3 right = {to.x + back.x + back.y / 2, to.y + back.y - back.x / 2, 0};
    svg_lines(out, style, (const lmb_vec3[]){from, to, left, to, right}, 5);
}

void svg_fill(svg *out, lmb_vec3 color, float opacity, const lmb_vec3 *points, int count) {
    const lmb_vec3 card = {0x25, 0x2A, 0x35};
    const lmb_vec3 seen = lmb_vec3_lerp(card, lmb_vec3_scale(color, 255), opacity);
    lmb_buffer_format(&out->text, "<polygon fill=\"#%02x%02x%02x\" points=\"", (unsigned)seen.x,
                      (unsigned)seen.y, (unsigned)seen.z);
    write_points(out, points, count);
}

void svg_dot(svg *out, const char *style, lmb_vec3 at) {
    lmb_buffer_format(&out->text, "<circle class=\"%s\" cx=\"%ld\" cy=\"%ld\" r=\"55\"/>\n", style,
                      x_of(out, at), y_of(out, at));
}

void svg_label(svg *out, const char *style, lmb_vec3 at, int right, int up, const char *words) {
    write_text(out, style, x_of(out, at) + right * 10, y_of(out, at) - up * 10 + 50, words);
}
