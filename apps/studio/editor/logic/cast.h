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

/* How many decimals a place deserves: centimetres for people, and more for what is small. */
int editor_decimals(const lmb_movie *movie);

/* NULL for nobody, or an index that is out of range. */
const lmb_xml_element *editor_member_element(const lmb_movie *movie, editor_member member);

/* "" if it has none. */
const char *editor_member_name(const lmb_movie *movie, editor_member member);

/* Its name, or else its model's. */
const char *editor_member_label(const lmb_movie *movie, editor_member member);

editor_member editor_member_named(const lmb_movie *movie, const char *name);

/* Who stands in `after` for a member of `before`, once the script has changed. */
editor_member editor_member_follow(const lmb_movie *before, editor_member member,
                                   const lmb_movie *after);

/* The nearest place to `wanted` where nobody stands at the start. */
lmb_vec3 editor_free_place(const lmb_movie *movie, lmb_vec3 wanted);

/* `model` is as the script is to say it. Returns the name that it was given, to be freed. */
char *editor_add_member(editor_patch *patch, const lmb_movie *movie, editor_member_kind kind,
                        const char *model, lmb_vec3 at);

/* Scales a role by a power of ten if it is far out of proportion to the others, or to a person if
 * it is alone, as a file in centimetres is. Otherwise, or if it has a scale, it changes nothing. */
void editor_fit_role(editor_patch *patch, const lmb_movie *movie, int role);

/* Gives the role the clips of a file, which is as the script is to say it. */
void editor_add_clip_file(editor_patch *patch, const lmb_movie *movie, int role, const char *file);

/* Has the role play it, after all its actions. */
void editor_append_clip(editor_patch *patch, const lmb_movie *movie, int role, const char *clip);

/* Whatever looks at it, follows it or orbits it goes on doing so. */
void editor_rename_member(editor_patch *patch, const lmb_movie *movie, editor_member member,
                          const char *name);

/* Whatever was aimed at it is aimed at the place where it stood. */
void editor_delete_member(editor_patch *patch, const lmb_movie *movie, editor_member member);

/* Along X and Z, at the same height above the ground. A role takes its route with it. */
void editor_shift_member(editor_patch *patch, const lmb_movie *movie, editor_member member,
                         lmb_vec3 by);

#endif
