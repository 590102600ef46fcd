/* What each <channel> drives. */
#ifndef LMB_FORMATS_COLLADA_CHANNELS_H
#define LMB_FORMATS_COLLADA_CHANNELS_H

#include "formats/collada/controllers.h"
#include "formats/collada/curve.h"

/* One channel's part in one joint or morph. A channel has several if its node is instanced several
 * times, or if it holds the weights of several morphs. */
typedef struct dae_driver {
    int target;      /* a joint, or the count of joints plus a morph */
    int first_value; /* in the joint's stack; for a morph, which of the curve's numbers it is */
    const dae_element *channel;
    const dae_curve *curve;
    bool is_matrix; /* it drives a <matrix>, or some of one */
} dae_driver;

/* In the order of the file. */
typedef struct dae_drivers {
    int count;
    dae_driver *items;
} dae_drivers;

bool lmb_dae_read_channels(dae_scene *scene, const dae_morphs *morphs, dae_drivers *drivers);

#endif
