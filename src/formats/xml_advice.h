/* What to tell a person whose XML expat refuses. Expat names the rule, and not what to mend. */
#ifndef LMB_FORMATS_XML_ADVICE_H
#define LMB_FORMATS_XML_ADVICE_H

#include "base/text.h"

#include <expat.h>

typedef struct lmb_xml_slip {
    enum XML_Error code;
    lmb_text text;
    size_t offset;         /* where expat stopped */
    const char *open_name; /* of the innermost element that is open, or NULL */
    int open_line;
} lmb_xml_slip;

/* Expat's words, followed by advice if there is any. NULL if memory ran out. */
const char *lmb_explain_xml_slip(lmb_arena *arena, const lmb_xml_slip *slip);

#endif
