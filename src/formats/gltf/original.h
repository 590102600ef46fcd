/* The glTF file that a source came from, kept for the writer to put back what the source lacks. */
#ifndef LMB_FORMATS_GLTF_ORIGINAL_H
#define LMB_FORMATS_GLTF_ORIGINAL_H

#include "formats/gltf/document.h"

/* Of its document, only the JSON and what was loaded are good: the reader is gone. */
typedef struct lmb_original {
    gltf_document document;
} lmb_original;

/* The last step of reading. Loads the buffers and images that limber has had no use for, since no
 * file can be opened later. One that is missing is no fault until it is written. */
bool lmb_gltf_keep_original(gltf_document *gltf);

#endif
