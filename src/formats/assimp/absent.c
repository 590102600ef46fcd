/* Stands in for the rest of this folder in a build without Assimp. */
#include "formats/assimp/assimp.h"

#include "base/path.h"

/* The best known, so that their users hear what is missing. */
bool lmb_assimp_reads(const char *path) {
    static const char *const extensions[] = {".x", ".smd", ".b3d", ".3ds", ".ply", ".stl"};
    bool reads = false;
    for (int i = 0; i < LMB_COUNT_OF(extensions); i++) {
        reads |= lmb_path_has_extension(path, extensions[i]);
    }
    return reads;
}

bool lmb_read_assimp(lmb_reader *reader) {
    return lmb_source_fail(reader->source, LMB_ERROR_UNSUPPORTED,
                           "is read through Assimp, and this build of limber has none");
}
