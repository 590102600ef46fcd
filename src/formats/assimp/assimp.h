/* Every format that has no reader of its own, if the build has Assimp. */
#ifndef LMB_FORMATS_ASSIMP_ASSIMP_H
#define LMB_FORMATS_ASSIMP_ASSIMP_H

#include "base/path.h"
#include "formats/reader.h"

/* The best known of them, whose extensions no other kind of file has. */
static inline bool lmb_is_usual_for_assimp(const char *path) {
    static const char *const extensions[] = {".x", ".smd", ".b3d", ".3ds", ".ply", ".stl"};
    bool is_usual = false;
    for (int i = 0; i < LMB_COUNT_OF(extensions); i++) {
        is_usual |= lmb_path_has_extension(path, extensions[i]);
    }
    return is_usual;
}

/* By the extension alone, since Assimp's guesses from content take rubbish for models. */
bool lmb_assimp_reads(const char *path);

bool lmb_read_assimp(lmb_reader *reader);

#endif
