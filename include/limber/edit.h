/* Edits of a source's clips and character (limber::import). Each is also an option of the command
 * line and a line of a recipe, with its arguments in the same order. docs/editing.md shows them at
 * work.
 *
 *     lmb_edit_cut(source, "walk", "take", 1.2F, 2.3F, &error);
 *     lmb_edit_text(source, "close-loop", "walk", &error);
 *
 * A `clip` is a name, or else an index in digits. `clips` and `meshes` are patterns, in which a
 * star stands for any run of characters. The edit is made to every match. A name that matches
 * nothing is an LMB_ERROR_ARGUMENT, whose message suggests another. */
#ifndef LIMBER_EDIT_H
#define LIMBER_EDIT_H

#include "limber/events.h"
#include "limber/source.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- As text ---- */

/* One edit as the command line spells it, without the dashes: "cut" and "walk=take:1.2:2.3".
 * `value` is NULL for an edit that takes none. Text that is spelt wrongly is LMB_ERROR_DAMAGED. */
LMB_API bool lmb_edit_text(lmb_source *source, const char *edit, const char *value,
                           lmb_error *error);

/* Makes the edits of a recipe file, line by line. If one fails, those before it stay. */
LMB_API bool lmb_edit_recipe(lmb_source *source, const char *path, lmb_error *error);

/* ---- New clips ----
 * Each makes a clip called `name` from `clip`. If the two are the same, it replaces that clip. */

LMB_API bool lmb_edit_cut(lmb_source *source, const char *name, const char *clip,
                          float from_seconds, float to_seconds, lmb_error *error);

/* Exchanges left and right, in joints, morphs and the names of events. Any rig will do. */
LMB_API bool lmb_edit_mirror(lmb_source *source, const char *name, const char *clip,
                             lmb_error *error);

/* ---- Changing clips ---- */

/* Moves a clip over the ground to start where the character rests, facing the same way. */
LMB_API bool lmb_edit_recenter(lmb_source *source, const char *clips, lmb_error *error);

/* Takes out the travel over the ground. The hips keep their sway, height and turning. */
LMB_API bool lmb_edit_in_place(lmb_source *source, const char *clips, lmb_error *error);

/* Moves that travel from the hips to the root bone, which is added if there is none. */
LMB_API bool lmb_edit_root_motion(lmb_source *source, const char *clips, lmb_error *error);

/* Makes the end meet the start, in pose and in speed, and marks the clip as a cycle. A clip that is
 * under way at both ends keeps its travel. */
LMB_API bool lmb_edit_close_loop(lmb_source *source, const char *clips, lmb_error *error);

/* Makes a clip `speed` times as fast. */
LMB_API bool lmb_edit_retime(lmb_source *source, const char *clips, float speed, lmb_error *error);

LMB_API bool lmb_edit_rename(lmb_source *source, const char *clip, const char *name,
                             lmb_error *error);

/* These mark a clip as a loop or a one-shot, and add an event. limber/events.h reads them back. */
LMB_API bool lmb_edit_looping(lmb_source *source, const char *clips, lmb_looping looping,
                              lmb_error *error);
LMB_API bool lmb_edit_event(lmb_source *source, const char *name, const char *clip, float seconds,
                            lmb_error *error);

/* ---- All the clips ---- */

/* Drops every clip that matches none of the patterns. The rest keep their order. */
LMB_API bool lmb_edit_keep_clips(lmb_source *source, const char *const *clips, int count,
                                 lmb_error *error);

LMB_API bool lmb_edit_drop_clip(lmb_source *source, const char *clips, lmb_error *error);

/* Gives every clip that many frames per second. Their lengths stay. */
LMB_API bool lmb_edit_resample(lmb_source *source, float frame_rate, lmb_error *error);

/* Drops keys, while no vertex moves further than `tolerance` metres. */
LMB_API bool lmb_edit_reduce(lmb_source *source, float tolerance, lmb_error *error);

/* ---- The character, with its clips ---- */

/* These rotate the character. `direction` is its up, or its front, in its file, and becomes +Y or
 * +Z. Set the up first. For a humanoid or an animal, (0, 0, 0) finds it from the body. */
LMB_API bool lmb_edit_up(lmb_source *source, lmb_vec3 direction, lmb_error *error);
LMB_API bool lmb_edit_front(lmb_source *source, lmb_vec3 direction, lmb_error *error);

/* These multiply every length: by a factor, or so that the character is that tall at rest. */
LMB_API bool lmb_edit_scale(lmb_source *source, float factor, lmb_error *error);
LMB_API bool lmb_edit_height(lmb_source *source, float metres, lmb_error *error);

/* The materials, textures and morphs that only those meshes used go too. */
LMB_API bool lmb_edit_drop_mesh(lmb_source *source, const char *meshes, lmb_error *error);

/* Drops joints and all below them, as for a level of detail. Their skin stays as it rests, and
 * follows the joint above. A name that ends in a slash and a star keeps that joint, and drops only
 * those below it. */
LMB_API bool lmb_edit_drop_joint(lmb_source *source, const char *joints, lmb_error *error);

/* Leaves the skeleton, the morphs' names and the clips: a pack of clips for the character. */
LMB_API bool lmb_edit_no_meshes(lmb_source *source, lmb_error *error);

/* Keeps each vertex's `count` heaviest weights. A warning says how far that moves the skin in the
 * clips. So does `max_error`, in metres, unless it is NULL. */
LMB_API bool lmb_edit_max_weights(lmb_source *source, int count, float *max_error,
                                  lmb_error *error);

#ifdef __cplusplus
}
#endif
#endif
