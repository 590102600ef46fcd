#include "formats/xml_mend.h"

#include "base/buffer.h"

#include <string.h>

static bool starts_with(const char *at, const char *end, const char *start) {
    return (size_t)(end - at) >= strlen(start) && memcmp(at, start, strlen(start)) == 0;
}

static bool starts_reference(const char *at, const char *end) {
    static const char *const known[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    bool starts = starts_with(at, end, "&#") && end - at > 2 &&
                  (at[2] == 'x' || (at[2] >= '0' && at[2] <= '9'));
    for (int i = 0; i < LMB_COUNT_OF(known); i++) {
        starts |= starts_with(at, end, known[i]);
    }
    return starts;
}

/* Passes all up to and including `closer`. Of what is dropped, the line ends stay. */
static const char *pass_section(const char *at, const char *end, const char *closer, bool is_kept,
                                lmb_buffer *out) {
    const char *stop = at;
    while (stop < end && !starts_with(stop, end, closer)) {
        stop++;
    }
    stop += stop < end ? strlen(closer) : 0;
    for (; at < stop; at++) {
        if (is_kept || *at == '\n' || *at == '\r') {
            lmb_buffer_append(out, at, 1);
        }
    }
    return stop;
}

static void mend(const char *at, const char *end, lmb_buffer *out) {
    bool is_in_tag = false;
    char quote = '\0'; /* that opened the attribute we are in */
    while (at < end) {
        if (!is_in_tag && starts_with(at, end, "<!--")) {
            at = pass_section(at + 4, end, "-->", false, out);
        } else if (!is_in_tag && starts_with(at, end, "<?")) {
            at = pass_section(at, end, "?>", false, out);
        } else if (!is_in_tag && starts_with(at, end, "<![CDATA[")) {
            at = pass_section(at, end, "]]>", true, out);
        } else if ((*at == '&' && !starts_reference(at, end)) || (*at == '<' && quote)) {
            lmb_buffer_text(out, *at++ == '&' ? "&amp;" : "&lt;");
        } else {
            const char letter = *at++;
            const bool is_control = (uint8_t)letter < ' ' && letter != '\n' && letter != '\r';
            lmb_buffer_append(out, is_control ? " " : &letter, 1);
            if (quote) {
                quote = (char)(letter == quote ? '\0' : quote);
            } else if (is_in_tag && (letter == '"' || letter == '\'')) {
                quote = letter;
            } else {
                is_in_tag = letter == '<' || (is_in_tag && letter != '>');
            }
        }
    }
}

bool lmb_mend_xml(lmb_arena *arena, lmb_text *text) {
    lmb_buffer out = {.allocator = arena->allocator};
    mend(text->data, text->data + text->length, &out);
    const char *kept =
        out.failed ? NULL : lmb_arena_string(arena, (const char *)out.data, out.size);
    if (kept) {
        *text = (lmb_text){kept, out.size};
    }
    lmb_buffer_release(&out);
    return kept != NULL;
}
