/* From a character's files to one source. */
#ifndef LMB_IMPORT_GATHER_H
#define LMB_IMPORT_GATHER_H

#include "formats/reader.h"
#include "source/retarget/clip_import.h"

/* Whether a path stands for the built-in figure, and not for a file. */
bool lmb_is_built_in(const char *path);

/* An empty source that allocates and warns as `desc` says. */
lmb_source lmb_source_for_import(const char *path, const lmb_import_desc *desc, lmb_error *error);

/* Make one as `{.character = source, .desc = desc}`. It points into itself, so it stays put. */
typedef struct lmb_gatherer {
    lmb_source *character;
    const lmb_import_desc *desc;
    bool has_added_clips;
    bool has_just_copied; /* the last clip file, as opposed to retargeting it */

    bool is_importing; /* the next two are ready; an edit of the character clears it */
    lmb_joint_map map;
    lmb_clip_importer importer;
} lmb_gatherer;

/* Makes `copy` carry on from where `gatherer` is. It has its own character and desc already. */
void lmb_copy_gatherer(lmb_gatherer *copy, const lmb_gatherer *gatherer);

/* Fills the empty character from `bytes`, or from its path if those are NULL, and adds the clips of
 * the desc's clip files. The result is repaired. */
bool lmb_gather(lmb_gatherer *gatherer, const lmb_bytes *bytes);

/* The rest of that, for a character that is filled already: the joint map, and the clip files. */
bool lmb_gather_other_files(lmb_gatherer *gatherer);

/* Reads the joint map, and makes the character's own mapping, unless that is done. */
bool lmb_begin_gathering_clips(lmb_gatherer *gatherer);

/* Adds the clips of one more file, likewise. */
bool lmb_gather_clips(lmb_gatherer *gatherer, const char *path, const lmb_bytes *bytes);

/* The same for a source that is open already. Its clips keep their names. */
bool lmb_gather_source(lmb_gatherer *gatherer, const lmb_source *from);

/* lmb_gather() for a source that is no handle's, with its textures decoded. */
bool lmb_import_source(lmb_source *source, const lmb_bytes *bytes, const lmb_import_desc *desc);

#endif
