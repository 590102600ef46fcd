#ifndef LMB_FORMATS_LIMBER_LIMBER_H
#define LMB_FORMATS_LIMBER_LIMBER_H

#include "formats/reader.h"

/* Turns a cooked model back into a source, to add clips to it or to write it in another format. */
bool lmb_read_limber(lmb_reader *reader);

#endif
