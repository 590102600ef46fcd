#ifndef LMB_SOURCE_MANNEQUIN_SPEEDS_H
#define LMB_SOURCE_MANNEQUIN_SPEEDS_H

/* How fast the ground passes under the clips that stay on the spot, in metres per second. */
#define LMB_MANNEQUIN_WALK_SPEED 1.25F
#define LMB_MANNEQUIN_RUN_SPEED 3.3F

#endif
