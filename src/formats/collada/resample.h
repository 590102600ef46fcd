/* From curves that each drive a few of a node's numbers, to linear tracks of its whole transform.
 */
#ifndef LMB_FORMATS_COLLADA_RESAMPLE_H
#define LMB_FORMATS_COLLADA_RESAMPLE_H

#include "formats/collada/channels.h"

/* A stretch of the file's time, and what plays in it. */
typedef struct dae_take {
    float start, end;
    dae_drivers drivers;
} dae_take;

/* Adds the tracks to `clip`, whose time counts from the take's start. It reorders the drivers. Of
 * two for the same number, the later in the file wins. */
bool lmb_dae_resample(dae_scene *scene, const dae_take *take, lmb_source_clip *clip);

#endif
