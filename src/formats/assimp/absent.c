/* Stands in for the rest of this folder in a build without Assimp. */
#include "formats/assimp/assimp.h"

/* So that the users of the best known hear what is missing. */
bool lmb_assimp_reads(const char *path) {
    return lmb_is_usual_for_assimp(path);
}

bool lmb_read_assimp(lmb_reader *reader) {
    return lmb_source_fail(reader->source, LMB_ERROR_UNSUPPORTED,
                           "is read through Assimp, and this build of limber has none");
}
