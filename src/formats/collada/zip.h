/* As much of the zip format as a .zae file needs: stored and deflated files, under 4 GB. */
#ifndef LMB_FORMATS_COLLADA_ZIP_H
#define LMB_FORMATS_COLLADA_ZIP_H

#include "source/source.h"

typedef struct lmb_zip_entry {
    const char *path;
    const uint8_t *header; /* in the central directory */
} lmb_zip_entry;

typedef struct lmb_zip {
    const lmb_source *source; /* for errors */
    lmb_bytes bytes;
    int entry_count;
    lmb_zip_entry *entries;
    size_t unpacked_bytes; /* so far */
} lmb_zip;

bool lmb_is_zip(lmb_bytes bytes);
bool lmb_zip_open(lmb_zip *zip, const lmb_source *source, lmb_bytes bytes, lmb_arena *arena);

/* The entry with that path, or else one with that file name, in any letter case; or NULL. */
const lmb_zip_entry *lmb_zip_find(const lmb_zip *zip, const char *path);

bool lmb_zip_unpack(lmb_zip *zip, const lmb_zip_entry *entry, lmb_arena *arena, lmb_bytes *content);

#endif
