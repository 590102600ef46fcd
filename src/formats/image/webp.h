#ifndef LMB_FORMATS_IMAGE_WEBP_H
#define LMB_FORMATS_IMAGE_WEBP_H

#include "formats/image/job.h"

/* As lmb_decode_image(). libwebp takes its working memory from malloc(). */
bool lmb_decode_webp(lmb_image_job *job);

#endif
