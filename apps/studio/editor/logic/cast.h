/* Edits to a movie's roles and props. Each fills in a patch from editor_edit_begin(). */
#ifndef LMB_EDITOR_CAST_H
#define LMB_EDITOR_CAST_H

#include "movie/movie.h"
#include "patch.h"

typedef enum editor_member_kind {
    EDITOR_NOBODY,
    EDITOR_ROLE, /* or a crowd */
    EDITOR_PROP
} editor_member_kind;

typedef struct editor_member {
    editor_member_kind kind;
    int index;
} editor_member;

static inline bool editor_same_member(editor_member a, editor_member b) {
    return a.kind == b.kind && a.index == b.index;
}

/* A patch of the movie's script. It is refused from the start unless `text`, which the user sees,
 * is what the movie was loaded from: only then do the movie's offsets hold. */
editor_patch editor_edit_begin(const lmb_movie *movie, const char *text);

/* NULL for nobody, or an index that is out of range. */
const lmb_xml_element *editor_member_element(const lmb_movie *movie, editor_member member);

/* Its name, or else its model's. */
const char *editor_member_label(const lmb_movie *movie, editor_member member);

const lmb_model *editor_member_model(const lmb_movie *movie, editor_member member);

/* Whether it is a role, a crowd or a prop. */
bool editor_is_member(const lmb_xml_element *element);

/* The one that the movie's element is, or is in. `element` may be NULL. */
editor_member editor_member_around(const lmb_movie *movie, const lmb_xml_element *element);

/* The nearest place to `wanted` where nobody stands at the start. */
lmb_vec3 editor_free_place(const lmb_movie *movie, lmb_vec3 wanted);

/* Scales it by a power of ten if it is far out of proportion to the other roles, or to a person if
 * there are none, as a file in centimetres is. A prop is only ever made smaller. Otherwise, or if
 * it has a scale, this changes nothing. */
void editor_fit_member(editor_patch *patch, const lmb_movie *movie, editor_member member);

/* Whether the attribute is one or more places on the stage, and not on a joint or a model. */
bool editor_is_in_world(const lmb_xml_element *element, const char *name);

/* A role takes its route with it, and a prop its keys. The first is for any patch's own text. */
void editor_shift(editor_patch *patch, const lmb_xml_element *member, lmb_vec3 by, int decimals);
void editor_shift_member(editor_patch *patch, const lmb_movie *movie, editor_member member,
                         lmb_vec3 by);

/* Has it face that point at the start, to the nearest few degrees. */
void editor_rotate_member(editor_patch *patch, const lmb_movie *movie, editor_member member,
                          lmb_vec3 toward);

#endif
