/* Reads a baked texture and its table, as docs/gpu.md tells an engine to. */
#ifndef LMB_TESTS_RELEASED_TABLE_H
#define LMB_TESTS_RELEASED_TABLE_H

#include "formats/json.h"
#include "limber/crowd.h"

/* It points into the file's bytes, and lists no clips. */
lmb_bake bake_from(lmb_json table, lmb_bytes ktx2);

lmb_baked_clip baked_clip_from(lmb_json table, int index);

#endif
