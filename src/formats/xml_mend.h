#ifndef LMB_FORMATS_XML_MEND_H
#define LMB_FORMATS_XML_MEND_H

#include "base/text.h"

/* Replaces `text` with a copy that has the same lines, and none of the slips that exporters make
 * when they print XML by hand. Fails only for lack of memory. */
bool lmb_mend_xml(lmb_arena *arena, lmb_text *text);

#endif
