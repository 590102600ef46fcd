#ifndef LMB_FORMATS_COLLADA_FIXTURES_H
#define LMB_FORMATS_COLLADA_FIXTURES_H

#include "formats/collada/nodes.h"

/* Puts each node's cameras and lights on its joint. */
bool lmb_dae_read_fixtures(const dae_scene *scene);

#endif
