/* Every format that has no reader of its own, if the build has Assimp. */
#ifndef LMB_FORMATS_ASSIMP_ASSIMP_H
#define LMB_FORMATS_ASSIMP_ASSIMP_H

#include "formats/reader.h"

/* By the extension alone, since Assimp's guesses from content take rubbish for models. */
bool lmb_assimp_reads(const char *path);

bool lmb_read_assimp(lmb_reader *reader);

#endif
