#ifndef LMB_FORMATS_IMAGE_JPEG_H
#define LMB_FORMATS_IMAGE_JPEG_H

#include "formats/image/job.h"

/* Why stb must not be given this JPEG file, or NULL. */
const char *lmb_jpeg_fault(lmb_bytes file);

#endif
