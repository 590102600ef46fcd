#include "script.h"

#include "base/assert.h"
#include "highlight.h"

#define MISTAKE "mistake" /* the name of a text tag, and a kind of mark */

static const GdkRGBA MISTAKE_COLOR = {0.88F, 0.11F, 0.14F, 0.25F};

/* ---- The text ---- */

char *script_title(const editor_script *script) {
    char *name = g_filename_display_basename(script->path);
    if (script->home == EDITOR_UNTITLED && strrchr(name, '.')) {
        *strrchr(name, '.') = '\0';
    }
    return name;
}

bool script_is_changed(const editor_script *script) {
    return !g_str_equal(script->text, script->baseline);
}

static void take_change(editor_script *script) {
    g_free(script->text);
    g_object_get(script->buffer, "text", &script->text, NULL);
    highlight_refresh(script->buffer, script->text, script->is_route);
    script->on_change(script);
}

static GtkTextIter iter_at(const editor_script *script, glong characters) {
    GtkTextIter iter;
    gtk_text_buffer_get_iter_at_offset(script->buffer, &iter, (int)characters);
    return iter;
}

static void reveal(const editor_script *script, const GtkTextIter *iter) {
    gtk_text_buffer_place_cursor(script->buffer, iter);
    if (gtk_widget_get_height(GTK_WIDGET(script->view)) >
        0) { /* or all would scroll out of sight */
        gtk_text_view_scroll_to_mark(script->view, gtk_text_buffer_get_insert(script->buffer), 0.1,
                                     FALSE, 0, 0);
    }
}

void script_reveal(editor_script *script, size_t offset) {
    const GtkTextIter iter = iter_at(script, g_utf8_strlen(script->text, (gssize)offset));
    reveal(script, &iter);
}

void script_apply(editor_script *script, const editor_patch *patch) {
    if (patch->splices->len == 0) {
        return;
    }
    LMB_ASSERT(patch->text.length == strlen(script->text));
    g_signal_handler_block(script->buffer, script->change_handler);
    gtk_text_buffer_begin_user_action(script->buffer);
    GtkTextIter start;
    /* From the end, so that offsets hold. The buffer counts characters, and the patch bytes. */
    const char *text = patch->text.data;
    size_t reached = patch->text.length;
    glong characters = gtk_text_buffer_get_char_count(script->buffer);
    for (guint i = patch->splices->len; i-- > 0;) {
        const editor_splice *splice = &g_array_index(patch->splices, editor_splice, i);
        characters -= g_utf8_strlen(text + splice->end, (gssize)(reached - splice->end));
        GtkTextIter end = iter_at(script, characters);
        reached = splice->start;
        characters -= g_utf8_strlen(text + reached, (gssize)(splice->end - reached));
        start = iter_at(script, characters);
        gtk_text_buffer_delete(script->buffer, &start, &end);
        gtk_text_buffer_insert(script->buffer, &start, splice->text, -1);
    }
    gtk_text_buffer_end_user_action(script->buffer);
    g_signal_handler_unblock(script->buffer, script->change_handler);
    reveal(script, &start);
    take_change(script);
}

void script_set_text(editor_script *script, const char *text) {
    g_autofree char *old = g_strdup(script->text);
    g_auto(editor_patch) patch = editor_patch_begin((lmb_text){old, strlen(old)});
    editor_patch_replace(&patch, 0, patch.text.length, text);
    script_apply(script, &patch);
}

/* One step may be thousands of small changes, of which only the last is worth hearing of. */
void script_undo(editor_script *script, bool is_redo) {
    g_signal_handler_block(script->buffer, script->change_handler);
    (is_redo ? gtk_text_buffer_redo : gtk_text_buffer_undo)(script->buffer);
    g_signal_handler_unblock(script->buffer, script->change_handler);
    gtk_text_view_scroll_mark_onscreen(script->view, gtk_text_buffer_get_insert(script->buffer));
    take_change(script);
}

/* ---- Mistakes ---- */

static gboolean ends_word(gunichar letter, void *data G_GNUC_UNUSED) {
    return g_unichar_isspace(letter) || letter == '>';
}

void script_mark(editor_script *script, const lmb_text_place *place) {
    GtkSourceBuffer *source = GTK_SOURCE_BUFFER(script->buffer);
    GtkTextIter start;
    GtkTextIter end;
    gtk_text_buffer_get_bounds(script->buffer, &start, &end);
    gtk_source_buffer_remove_source_marks(source, &start, &end, MISTAKE);
    gtk_text_buffer_remove_tag_by_name(script->buffer, MISTAKE, &start, &end);
    g_object_set_data(G_OBJECT(source), MISTAKE, NULL);
    if (!place) {
        return;
    }
    gtk_text_buffer_get_iter_at_line_offset(script->buffer, &start, MAX(place->line - 1, 0),
                                            MAX(place->column - 1, 0));
    end = start;
    gtk_text_iter_forward_find_char(&end, ends_word, NULL, NULL);
    gtk_text_buffer_apply_tag_by_name(script->buffer, MISTAKE, &start, &end);
    GtkSourceMark *mark = gtk_source_buffer_create_source_mark(source, NULL, MISTAKE, &start);
    g_object_set_data(G_OBJECT(source), MISTAKE, mark);
}

bool script_reveal_mark(editor_script *script) {
    GtkTextMark *mark = g_object_get_data(G_OBJECT(script->buffer), MISTAKE);
    if (mark) {
        GtkTextIter iter;
        gtk_text_buffer_get_iter_at_mark(script->buffer, &iter, mark);
        reveal(script, &iter);
    }
    return mark != NULL;
}

/* ---- The widgets ---- */

static GtkTextBuffer *new_buffer(const char *text) {
    GtkTextBuffer *buffer = GTK_TEXT_BUFFER(gtk_source_buffer_new(NULL));
    gtk_text_buffer_set_max_undo_levels(buffer, 0);
    gtk_text_buffer_begin_irreversible_action(buffer);
    gtk_text_buffer_set_text(buffer, text, -1);
    gtk_text_buffer_end_irreversible_action(buffer);
    GtkTextIter start;
    gtk_text_buffer_get_start_iter(buffer, &start);
    gtk_text_buffer_place_cursor(buffer, &start);
    gtk_text_buffer_create_tag(buffer, MISTAKE, "underline", PANGO_UNDERLINE_ERROR, NULL);
    return buffer;
}

static GtkTextView *new_view(GtkTextBuffer *buffer, bool has_tabs) {
    GtkSourceView *view = g_object_new(
        GTK_SOURCE_TYPE_VIEW, "buffer", buffer, "monospace", TRUE, "show-line-numbers", TRUE,
        "left-margin", 6, "right-margin", 6, "highlight-current-line", TRUE, "auto-indent", TRUE,
        "tab-width", has_tabs ? 4 : 2, "insert-spaces-instead-of-tabs", !has_tabs,
        "smart-backspace", TRUE, "wrap-mode", GTK_WRAP_WORD_CHAR, "indent", -48, "top-margin", 6,
        "bottom-margin", 24, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(view), "script");
    g_autoptr(GtkSourceMarkAttributes) look =
        g_object_new(GTK_SOURCE_TYPE_MARK_ATTRIBUTES, "background", &MISTAKE_COLOR, NULL);
    gtk_source_view_set_mark_attributes(view, MISTAKE, look, 1);
    return GTK_TEXT_VIEW(view);
}

editor_script *script_new(editor *owner, const char *path, editor_home home, const char *text,
                          bool is_route, editor_script_fn *on_change) {
    editor_script *script = g_new(editor_script, 1);
    *script = (editor_script){owner,
                              g_strdup(path),
                              home,
                              is_route,
                              .on_change = on_change,
                              .text = g_strdup(text),
                              .baseline = g_strdup(text),
                              .buffer = new_buffer(text)};
    highlight_begin(script->buffer);
    highlight_refresh(script->buffer, text, is_route);
    script->view = new_view(script->buffer, strstr(text, "\n\t") != NULL);
    script->change_handler =
        g_signal_connect_swapped(script->buffer, "changed", G_CALLBACK(take_change), script);
    return script;
}

void script_free(editor_script *script) {
    g_signal_handlers_disconnect_by_data(script->buffer, script);
    g_signal_handlers_disconnect_by_data(script->buffer, script->owner);
    g_object_unref(script->buffer);
    g_clear_handle_id(&script->autosave_timer, g_source_remove);
    editor_autosave_discard(script->autosave);
    studio_watch_free(script->watch);
    g_free(script->path);
    g_free(script->text);
    g_free(script->baseline);
    g_free(script);
}
