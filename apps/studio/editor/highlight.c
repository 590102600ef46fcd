#include "highlight.h"

#include <adwaita.h>
#include <gtksourceview/gtksource.h>

/* The names of styles in a scheme, and of our tags; in the order of the groups of WORDS. */
static const char *const STYLES[] = {"def:statement", "def:number"};
#define WORDS "\\b(forward|back|left|right|end)\\b|([-+]?[0-9.]+)"

static void mark_route(GtkTextBuffer *buffer, const char *text) {
    g_autoptr(GRegex) words = g_regex_new(WORDS, G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    GtkTextIter end;
    gtk_text_buffer_get_start_iter(buffer, &end);
    int reached = 0;
    for (g_regex_match(words, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        const int before = reached;
        int from = 0;
        g_match_info_fetch_pos(match, 0, &from, &reached);
        gtk_text_iter_forward_chars(&end, (int)g_utf8_strlen(text + before, from - before));
        const GtkTextIter start = end;
        gtk_text_iter_forward_chars(&end, reached - from);
        gtk_text_buffer_apply_tag_by_name(buffer, STYLES[!g_ascii_isalpha(text[from])], &start,
                                          &end);
    }
}

void highlight_refresh(GtkTextBuffer *buffer, const char *text, bool is_route) {
    enum {
        MOST_BYTES = 100000 /* it is all done again at each key */
    };
    GtkTextIter start;
    GtkTextIter end;
    gtk_text_buffer_get_bounds(buffer, &start, &end);
    for (size_t i = 0; is_route && i < G_N_ELEMENTS(STYLES); i++) {
        gtk_text_buffer_remove_tag_by_name(buffer, STYLES[i], &start, &end);
    }
    if (is_route && !strchr(text, '<') && strlen(text) <= MOST_BYTES) {
        mark_route(buffer, text);
    }
}

static void match_scheme(GtkTextBuffer *buffer) {
    const bool is_dark = adw_style_manager_get_dark(adw_style_manager_get_default());
    GtkSourceStyleScheme *scheme = gtk_source_style_scheme_manager_get_scheme(
        gtk_source_style_scheme_manager_get_default(), is_dark ? "Adwaita-dark" : "Adwaita");
    gtk_source_buffer_set_style_scheme(GTK_SOURCE_BUFFER(buffer), scheme);
    for (size_t i = 0; scheme && i < G_N_ELEMENTS(STYLES); i++) {
        gtk_source_style_apply(
            gtk_source_style_scheme_get_style(scheme, STYLES[i]),
            gtk_text_tag_table_lookup(gtk_text_buffer_get_tag_table(buffer), STYLES[i]));
    }
}

void highlight_begin(GtkTextBuffer *buffer) {
    GtkSourceLanguage *xml =
        gtk_source_language_manager_get_language(gtk_source_language_manager_get_default(), "xml");
    g_object_set(buffer, "language", xml, "highlight-matching-brackets", FALSE, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(STYLES); i++) {
        gtk_text_buffer_create_tag(buffer, STYLES[i], NULL);
    }
    match_scheme(buffer);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                            G_CALLBACK(match_scheme), buffer, G_CONNECT_SWAPPED);
}
