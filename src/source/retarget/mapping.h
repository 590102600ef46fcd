/* What was made of a file's skeleton, for showing to the user. */
#ifndef LMB_SOURCE_RETARGET_MAPPING_H
#define LMB_SOURCE_RETARGET_MAPPING_H

#include "source/body/body.h"

/* Adds it to the character's list. Its joint map reads back as the same body. */
bool lmb_add_mapping(lmb_source *character, const lmb_body *body, lmb_mapping_use use);

#endif
