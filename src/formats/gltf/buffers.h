/* The bytes behind a glTF file: URIs, buffers and buffer views. Each is loaded when it is first
 * used, and lives as long as the source. */
#ifndef LMB_FORMATS_GLTF_BUFFERS_H
#define LMB_FORMATS_GLTF_BUFFERS_H

#include "formats/gltf/document.h"

/* Gives the content of a data URI, or else a path without its percent-encoding. */
bool lmb_gltf_read_uri(gltf_document *gltf, lmb_json uri, lmb_bytes *content, const char **path);

/* The object that says how a view is compressed, if it is. */
lmb_json lmb_gltf_compression(lmb_json view);

/* A view's bytes as they lie in the file, which may be compressed. */
bool lmb_gltf_read_stored_view(gltf_document *gltf, int index, lmb_bytes *bytes);

/* The view that an object's "bufferView" names, decompressed if need be. */
bool lmb_gltf_read_view(gltf_document *gltf, lmb_json object, gltf_view *view);

#endif
