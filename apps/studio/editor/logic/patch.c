#include "patch.h"

#include <string.h>

static void clear_splice(void *splice) {
    g_free(((editor_splice *)splice)->text);
}

editor_patch editor_patch_begin(lmb_text text) {
    GArray *splices = g_array_new(FALSE, FALSE, sizeof(editor_splice));
    g_array_set_clear_func(splices, clear_splice);
    return (editor_patch){.text = text, .splices = splices};
}

void editor_patch_clear(editor_patch *patch) {
    g_clear_pointer(&patch->splices, g_array_unref);
    g_clear_pointer(&patch->refusal, g_free);
    g_clear_pointer(&patch->remark, g_free);
}

void editor_patch_refuse(editor_patch *patch, const char *format, ...) {
    if (!patch->refusal) {
        va_list arguments;
        va_start(arguments, format);
        patch->refusal = g_strdup_vprintf(format, arguments);
        va_end(arguments);
        g_array_set_size(patch->splices, 0);
    }
}

/* A text buffer cannot be cut inside a character, nor between the halves of a CR LF. */
static bool can_cut(const char *text, size_t length, size_t at) {
    return at == 0 || at == length ||
           ((text[at] & 0xC0) != 0x80 && !(text[at - 1] == '\r' && text[at] == '\n'));
}

static editor_splice *splice_at(const editor_patch *patch, guint index) {
    return &g_array_index(patch->splices, editor_splice, index);
}

/* Two neighbours that are removed may both claim the space between them. The first has it. */
static void add_splice(editor_patch *patch, editor_splice splice) {
    guint place = patch->splices->len;
    while (place > 0 && splice_at(patch, place - 1)->end > splice.start &&
           splice_at(patch, place - 1)->start >= splice.start) {
        place--;
    }
    g_array_insert_val(patch->splices, place, splice);
    patch->newest = place;
    for (guint i = MAX(place, 1); i <= place + 1 && i < patch->splices->len; i++) {
        editor_splice *later = splice_at(patch, i);
        later->start = MAX(later->start, splice_at(patch, i - 1)->end);
        later->end = MAX(later->end, later->start);
    }
}

void editor_patch_replace(editor_patch *patch, size_t start, size_t end, const char *text) {
    const char *old = patch->text.data + start;
    const size_t old_length = end - start;
    const size_t length = strlen(text);
    const size_t shorter = MIN(old_length, length);
    size_t head = 0;
    while (head < shorter && old[head] == text[head]) {
        head++;
    }
    if (patch->refusal || (head == length && head == old_length)) {
        return;
    }
    while (!can_cut(old, old_length, head) || !can_cut(text, length, head)) {
        head--;
    }
    size_t tail = 0;
    while (head + tail < shorter && old[old_length - tail - 1] == text[length - tail - 1]) {
        tail++;
    }
    while (tail > 0 &&
           !(can_cut(old, old_length, old_length - tail) && can_cut(text, length, length - tail))) {
        tail--;
    }
    add_splice(patch, (editor_splice){start + head, end - tail,
                                      .text = g_strndup(text + head, length - head - tail)});
}

void editor_patch_focus(editor_patch *patch, const char *name) {
    if (patch->newest < patch->splices->len) {
        g_autofree char *opening = g_strconcat("<", name, NULL);
        editor_splice *splice = splice_at(patch, patch->newest);
        splice->focus = g_strrstr(splice->text, opening);
    }
}

size_t editor_patch_focus_offset(const editor_patch *patch) {
    size_t added = 0;
    size_t removed = 0;
    for (guint i = 0; i < patch->splices->len; i++) {
        const editor_splice *splice = splice_at(patch, i);
        if (splice->focus) {
            return splice->start + added - removed + (size_t)(splice->focus - splice->text);
        }
        added += strlen(splice->text);
        removed += splice->end - splice->start;
    }
    return 0;
}

char *editor_patch_excerpt(const editor_patch *patch, size_t start, size_t end) {
    GString *result = g_string_sized_new(end - start);
    size_t at = start;
    for (guint i = 0; i < patch->splices->len; i++) {
        const editor_splice *splice = splice_at(patch, i);
        if (splice->start >= start && splice->end <= end) {
            g_string_append_len(result, patch->text.data + at, (gssize)(splice->start - at));
            g_string_append(result, splice->text);
            at = splice->end;
        }
    }
    g_string_append_len(result, patch->text.data + at, (gssize)(end - at));
    return g_string_free(result, FALSE);
}

char *editor_patch_result(const editor_patch *patch) {
    return editor_patch_excerpt(patch, 0, patch->text.length);
}
