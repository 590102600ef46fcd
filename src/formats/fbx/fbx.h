/* FBX 6 and 7, binary and text. docs/formats/fbx.md says what is read and how. */
#ifndef LMB_FORMATS_FBX_FBX_H
#define LMB_FORMATS_FBX_FBX_H

#include "formats/reader.h"

bool lmb_read_fbx(lmb_reader *reader);

#endif
