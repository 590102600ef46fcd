/* Which extensions limber knows. */
#ifndef LMB_FORMATS_GLTF_EXTENSIONS_H
#define LMB_FORMATS_GLTF_EXTENSIONS_H

#include "formats/gltf/document.h"

/* Refuses a file that requires an extension which limber can neither read nor do without. */
bool lmb_gltf_check_extensions(const gltf_document *gltf);

/* Whether limber knows every index that the extension holds, so that it can keep them right. */
bool lmb_gltf_knows_extension(const char *name);

/* Whether what the extension says is in the source, rather than only in the original. */
bool lmb_gltf_reads_extension(const char *name);

#endif
