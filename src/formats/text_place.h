#ifndef LMB_FORMATS_TEXT_PLACE_H
#define LMB_FORMATS_TEXT_PLACE_H

#include "base/text.h"

/* Both count from 1, and columns count characters. */
typedef struct lmb_text_place {
    int line, column;
} lmb_text_place;

/* It reads all the text before the offset, so it is for errors only. */
lmb_text_place lmb_place_in_text(lmb_text text, size_t offset);

#endif
