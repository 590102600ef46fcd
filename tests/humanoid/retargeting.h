/* Retargeting one clip, with nothing decided by names or by a joint map. */
#ifndef LMB_TESTS_HUMANOID_RETARGETING_H
#define LMB_TESTS_HUMANOID_RETARGETING_H

#include "humanoid/figure.h"
#include "source/body/body.h"

/* It lives as long as the source. */
lmb_body *find_body(lmb_source *source);

/* The result is no clip of `to`, so that it does not change how that is measured. */
lmb_source_clip retarget(lmb_source *from, const char *name, lmb_source *to);

#endif
