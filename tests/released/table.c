#include "table.h"

#include "support/support.h"

#include <string.h>

enum {
    KTX2_FIRST_LEVEL = 80
};

static double number_in(lmb_json object, const char *key) {
    double number = 0;
    assert_true(lmb_json_number(lmb_json_member(object, key), &number));
    return number;
}

lmb_bake bake_from(lmb_json table, lmb_bytes ktx2) {
    const lmb_json layout = lmb_json_member(table, "layout");
    uint64_t level[2]; /* its offset and its size */
    memcpy(level, ktx2.data + KTX2_FIRST_LEVEL, sizeof level);
    assert_true(lmb_json_equals(lmb_json_member(table, "format"), "rgba32f"));
    return (lmb_bake){.width = (int)number_in(table, "width"),
                      .height = (int)number_in(table, "height"),
                      .layer_count = (int)number_in(table, "layers"),
                      .bind_count = (int)number_in(table, "binds"),
                      .texels = ktx2.data + level[0],
                      .size = (size_t)level[1],
                      .exact_fades = lmb_json_exists(lmb_json_member(table, "exact_fades")),
                      .layout = {(int)number_in(layout, "texels_per_bind"),
                                 (int)number_in(layout, "binds_per_row"),
                                 (int)number_in(layout, "rows_per_frame"),
                                 (int)number_in(layout, "frames_per_layer")}};
}

lmb_baked_clip baked_clip_from(lmb_json table, int index) {
    const lmb_json entry = lmb_json_item(lmb_json_member(table, "clips"), index);
    return (lmb_baked_clip){.index = index,
                            .first_frame = (int)number_in(entry, "first_frame"),
                            .frame_count = (int)number_in(entry, "frames"),
                            .frame_rate = (float)number_in(entry, "rate")};
}
