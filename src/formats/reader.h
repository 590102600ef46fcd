/* What every reader is given, and how it opens the files that a model refers to.
 *
 * A reader is `bool lmb_read_<format>(lmb_reader *)`. It adds to an empty source and returns true,
 * or reports through lmb_source_fail() with the place ("line 12: ...", "byte 4096: ...") and
 * returns false. lmb_source_repair() follows, so a reader need not normalise weights, order joints
 * or make normals. */
#ifndef LMB_FORMATS_READER_H
#define LMB_FORMATS_READER_H

#include "limber/import.h"
#include "source/source.h"

typedef struct lmb_reader {
    lmb_bytes bytes; /* the whole file, not terminated; it outlives the source */
    lmb_source *source;
    lmb_arena *scratch; /* released when the reader returns */
    const lmb_import_desc *desc;
    bool clips_only; /* meshes, materials and textures will be thrown away, and may be skipped */
} lmb_reader;

/* Reads a whole file into `arena` through the caller's function, or the default one. On failure
 * `error` says why: LMB_ERROR_FILE means that it is not there, and is often no more than a warning,
 * so pass an error of your own. */
bool lmb_open_file(const lmb_import_desc *desc, const char *path, lmb_arena *arena,
                   lmb_bytes *bytes, lmb_error *error);

typedef enum lmb_lookup {
    LMB_LOOKUP_FOUND,
    LMB_LOOKUP_MISSING,
    LMB_LOOKUP_FAILED /* memory ran out; the source's error is set */
} lmb_lookup;

/* Opens a file by its path from the model's folder. The bytes live as long as the source. */
lmb_lookup lmb_open_beside(const lmb_reader *reader, const char *relative, lmb_bytes *bytes);

#endif
