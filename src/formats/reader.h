/* What every reader is given, and how it opens the files that a model refers to.
 *
 * A reader is `bool lmb_read_<format>(lmb_reader *)`. It adds to an empty source and returns true,
 * or reports through lmb_source_fail() with the place ("line 12: ...", "byte 4096: ...") and
 * returns false. lmb_source_repair() follows, so a reader need not normalise weights, order joints
 * or make normals. */
#ifndef LMB_FORMATS_READER_H
#define LMB_FORMATS_READER_H

#include "base/folder.h"
#include "limber/import.h"
#include "source/source.h"

/* What is kept about the files that one model refers to. */
typedef struct lmb_references {
    lmb_folders folders;
    lmb_table named_outside; /* those that a warning has named */
    bool is_relayed; /* `read_file` asks another process, which checks the paths and warns */
} lmb_references;

lmb_references lmb_references_make(const lmb_import_desc *desc, lmb_arena *scratch);

typedef struct lmb_reader {
    lmb_bytes bytes; /* the whole file, not terminated; it outlives the source */
    lmb_source *source;
    lmb_arena *scratch; /* released when the reader returns */
    const lmb_import_desc *desc;
    bool clips_only; /* meshes, materials and textures will be thrown away, and may be skipped */
    lmb_references *references;
} lmb_reader;

typedef bool lmb_read_fn(lmb_reader *reader);

bool lmb_run_reader(lmb_read_fn *read, lmb_source *source, lmb_bytes bytes,
                    const lmb_import_desc *desc, bool clips_only);

/* A clip's `frame_rate` from what its file states: 0 if that is no rate to play or bake at. */
static inline float lmb_stated_frame_rate(double rate) {
    return rate >= 2 && rate <= 500 ? (float)rate : 0;
}

/* For a mesh with more sets of texture coordinates or colours than a reader has room for. */
void lmb_warn_of_lost_sets(const lmb_source *source, const char *mesh, int kept_count);

/* Every input is opened by one of the three calls below, which go through the caller's function if
 * there is one, and keep to `only_from`.
 *
 * This one reads a file that the caller named into `arena`. LMB_ERROR_FILE means that it is not
 * there. */
bool lmb_open_file(const lmb_import_desc *desc, const char *path, lmb_arena *arena,
                   lmb_bytes *bytes, lmb_error *error);

/* Reads a file that the model refers to. One outside the model's folder gets a warning, and one
 * outside `only_from` counts as missing. */
lmb_lookup lmb_open_reference(const lmb_reader *reader, const char *path, lmb_arena *arena,
                              lmb_bytes *bytes);

/* The same by its path from the model's folder. The bytes live as long as the source. */
lmb_lookup lmb_open_beside(const lmb_reader *reader, const char *relative, lmb_bytes *bytes);

#endif
