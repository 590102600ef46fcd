#include "source/edit/in_place.h"

static bool take_out(lmb_source *source, lmb_source_clip *clip, const lmb_journey *journey,
                     lmb_arena *scratch) {
    if (journey->joint < 0) {
        return true;
    }
    const bool *travellers = lmb_find_travellers(source, clip, journey, scratch);
    return travellers && lmb_shift_joints(source, clip, travellers, &journey->path, -1);
}

bool lmb_keep_in_place(lmb_source *source, const lmb_trunk *trunk, lmb_source_clip *clip,
                       lmb_arena *scratch) {
    lmb_travel travel;
    return lmb_find_travel(source, trunk, clip, scratch, &travel) &&
           take_out(source, clip, &travel.root, scratch) &&
           take_out(source, clip, &travel.hips, scratch);
}
