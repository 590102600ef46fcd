#include "follow.h"

#include "markup.h"

#include <string.h>

const lmb_xml_element *editor_element_at(const lmb_movie *movie, size_t offset) {
    const lmb_xml_element *found = NULL;
    for (const lmb_xml_element *at = lmb_movie_describe(movie)->root; at && at->start <= offset;) {
        found = offset < at->end ? at : found;
        at = found == at ? at->first_child : at->next;
    }
    return found;
}

/* If no element has come, gone or changed its kind, the one in the same place. */
static const lmb_xml_element *by_place(const lmb_xml_element *old, const lmb_xml_element *element,
                                       const lmb_xml_element *fresh) {
    const lmb_xml_element *found = NULL;
    while (old && fresh && lmb_xml_is(fresh, old->name)) {
        found = old == element ? fresh : found;
        old = lmb_xml_following(old);
        fresh = lmb_xml_following(fresh);
    }
    return old || fresh ? NULL : found;
}

/* The one whose first tag lies in the text that both have at their start, or at their end. */
static const lmb_xml_element *by_offset(lmb_text old, const lmb_xml_element *element,
                                        const lmb_movie *after) {
    const lmb_text fresh = lmb_movie_describe(after)->text;
    const size_t shorter = MIN(old.length, fresh.length);
    size_t head = 0;
    while (head < shorter && old.data[head] == fresh.data[head]) {
        head++;
    }
    const size_t rest = old.length - element->start;
    const bool is_in_tail =
        rest <= fresh.length &&
        memcmp(old.data + element->start, fresh.data + fresh.length - rest, rest) == 0;
    if (element->tag_end > head && !is_in_tail) {
        return NULL;
    }
    const size_t offset = element->tag_end <= head ? element->start : fresh.length - rest;
    const lmb_xml_element *found = editor_element_at(after, offset);
    return found && found->start == offset ? found : NULL;
}

static const lmb_xml_element *by_name(const lmb_xml_element *element, const lmb_xml_element *root) {
    const char *name = editor_value(element, "name");
    const lmb_xml_element *found = NULL;
    int count = 0;
    for (const lmb_xml_element *at = root; name && at; at = lmb_xml_following(at)) {
        if (lmb_xml_is(at, element->name) && g_strcmp0(editor_value(at, "name"), name) == 0) {
            found = at;
            count++;
        }
    }
    return count == 1 ? found : NULL;
}

const lmb_xml_element *editor_follow_element(const lmb_movie *before,
                                             const lmb_xml_element *element,
                                             const lmb_movie *after) {
    const lmb_movie_info *old = lmb_movie_describe(before);
    const lmb_xml_element *root = lmb_movie_describe(after)->root;
    const lmb_xml_element *found = element->parent ? by_name(element, root) : root;
    found = found ? found : by_offset(old->text, element, after);
    return found ? found : by_place(old->root, element, root);
}
