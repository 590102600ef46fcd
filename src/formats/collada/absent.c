/* Stands in for the rest of this folder in a build without expat. */
#include "formats/collada/read.h"

bool lmb_read_collada(lmb_reader *reader) {
    return lmb_source_fail(reader->source, LMB_ERROR_UNSUPPORTED,
                           "is Collada, which needs expat, and this build of limber has none");
}
