/* What glTF's specification asks of a .glb's container, buffers and views. */
#ifndef LMB_TESTS_GLTF_LAYOUT_H
#define LMB_TESTS_GLTF_LAYOUT_H

#include "support/support.h"

/* It also fails if the views leave a gap in their buffer. */
void check_layout(lmb_bytes file);

#endif
