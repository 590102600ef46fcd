/* From a rig's poses to the tracks of a clip. */
#ifndef LMB_SOURCE_RETARGET_RECORD_H
#define LMB_SOURCE_RETARGET_RECORD_H

#include "source/retarget/rig_pose.h"

typedef struct lmb_recorder lmb_recorder;

/* `is_driven` says which bones get tracks. The others keep their rest on their joints' parents.
 * NULL for lack of memory. */
lmb_recorder *lmb_make_recorder(lmb_arena *scratch, const lmb_rig *rig, const bool *is_driven,
                                int key_count);

/* Keys are recorded in order. */
void lmb_record_key(lmb_recorder *recorder, int key, const lmb_placement *pose);

/* Adds the tracks that differ from the rest pose to a clip of `source`, which the rig was made
 * from. `times` lives in that source. Fails, naming `culprit`, if a number is not finite. */
bool lmb_add_recorded_tracks(const lmb_recorder *recorder, const float *times,
                             const lmb_source *culprit, lmb_source *source, lmb_source_clip *clip);

#endif
