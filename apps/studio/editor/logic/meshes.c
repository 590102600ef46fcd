#include "meshes.h"

#include "markup.h"
#include "times.h"

bool editor_hides_mesh_from_start(const lmb_mark_info *mark) {
    return mark->kind == LMB_MARK_HIDE && *mark->label && mark->start_seconds == 0;
}

/* The last mark for that mesh by then, or else the first after; or NULL. */
static const lmb_mark_info *ruling_mark(const lmb_movie *movie, editor_member member,
                                        const char *mesh, double seconds) {
    const lmb_mark_info *found = NULL;
    for (int i = 0; i < lmb_movie_describe(movie)->mark_count; i++) {
        const lmb_mark_info *mark = lmb_movie_mark(movie, i);
        const bool is_own = member.kind == EDITOR_PROP
                                ? mark->prop == member.index
                                : mark->prop < 0 && mark->role == member.index;
        if (is_own && (mark->kind == LMB_MARK_SHOW || mark->kind == LMB_MARK_HIDE) &&
            g_str_equal(mark->label, mesh) && (!found || mark->start_seconds <= seconds)) {
            found = mark;
        }
    }
    return found;
}

/* What starts with a <show> is hidden until then. */
bool editor_mesh_shows(const lmb_movie *movie, editor_member member, const char *mesh,
                       double seconds) {
    const lmb_mark_info *mark = ruling_mark(movie, member, mesh, seconds);
    return !mark || (mark->kind == LMB_MARK_SHOW) == (mark->start_seconds <= seconds);
}

void editor_flip_mesh(editor_patch *patch, const lmb_movie *movie, editor_member member,
                      const char *mesh, double seconds) {
    const lmb_xml_element *element = editor_member_element(movie, member);
    const lmb_mark_info *mark = ruling_mark(movie, member, mesh, seconds);
    if (mark && mark->start_seconds <= seconds &&
        seconds - mark->start_seconds < 2 * EDITOR_INSTANT) {
        editor_remove_element(patch, mark->element);
        return;
    }
    g_autofree char *start = editor_write_moment((editor_moment){seconds, NULL});
    g_autofree char *markup = editor_write_element(
        patch, element, editor_mesh_shows(movie, member, mesh, seconds) ? "hide" : "show",
        (const char *[]){"mesh", mesh, "start", start, NULL});
    editor_prepend_child(patch, element, markup);
}
