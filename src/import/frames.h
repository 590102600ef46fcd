/* A reader whose file is a program's arrays. */
#ifndef LMB_IMPORT_FRAMES_H
#define LMB_IMPORT_FRAMES_H

#include "limber/source.h"
#include "source/source.h"

/* Fills an empty source with the skeleton and one clip, named after its path, and repairs it. */
bool lmb_read_frames(lmb_source *source, const lmb_frames_desc *frames);

#endif
