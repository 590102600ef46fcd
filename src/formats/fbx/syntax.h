/* What the parsers of the two forms of the file share. */
#ifndef LMB_FORMATS_FBX_SYNTAX_H
#define LMB_FORMATS_FBX_SYNTAX_H

#include "base/limits.h"
#include "formats/fbx/file.h"

/* The records that are open while a file is parsed. Level 0 is the root. */
typedef struct fbx_nest {
    int depth;
    fbx_record *open[LMB_MAX_NESTING + 1];
    fbx_record *last_child[LMB_MAX_NESTING + 1];
    fbx_record *spares;
    int spare_count;
} fbx_nest;

/* Adds a copy of a record to the innermost open one, and returns it, or NULL. */
fbx_record *lmb_fbx_add_record(fbx_file *file, fbx_nest *nest, fbx_record record);
bool lmb_fbx_open_record(const fbx_file *file, fbx_nest *nest, fbx_record *record);

#endif
