#include "fixture.h"

#include "formats/collada/read.h"

#include <stdio.h>
#include <string.h>

const char *arm_with(const char *const *edits) {
    static char span[4096];
    const char *text = arm_dae;
    for (; *edits; edits += 2) {
        const char *gap = strstr(edits[0], "...");
        if (gap) {
            snprintf(span, sizeof span, "%.*s", (int)(gap - edits[0]), edits[0]);
            const char *start = strstr(text, span);
            assert_non_null(start);
            const char *end = strstr(start, gap + 3);
            assert_non_null(end);
            snprintf(span, sizeof span, "%.*s", (int)(end + strlen(gap + 3) - start), start);
        }
        text = edited(text, gap ? span : edits[0], edits[1]);
    }
    return text;
}

const lmb_source *read_collada(reading *file, const char *text) {
    return read_model(file, write_scratch_text("arm.dae", text));
}

const lmb_source *read_collada_hard(reading *file, const char *text) {
    return read_and_run_out(file, write_scratch_text("arm.dae", text));
}

static lmb_reader *start_reader(reading *file, const char *text) {
    static lmb_references references;
    static lmb_reader reader;
    start_reading(file, scratch_path("arm.dae"));
    references = lmb_references_make(&file->desc, &file->source.arena);
    reader = (lmb_reader){.bytes = {(const uint8_t *)text, strlen(text)},
                          .source = &file->source,
                          .scratch = &file->source.arena,
                          .desc = &file->desc,
                          .references = &references};
    return &reader;
}

const lmb_source *read_unrepaired(reading *file, const char *text) {
    if (!lmb_read_collada(start_reader(file, text))) {
        fail_msg("%s", file->error.message);
    }
    return &file->source;
}

dae_document *open_document(reading *file, const char *text) {
    static dae_document dae;
    assert_true(lmb_dae_open(&dae, start_reader(file, text)));
    return &dae;
}

lmb_vec3 posed_tip(reading *file, int clip, float seconds) {
    return posed_vertex(file->source.meshes, 2, pose_joints(file, clip, seconds));
}

lmb_vec3 tip_at(double degrees) {
    const double radians = degrees * acos(-1) / 180;
    return vec3((float)(-1.5 * sin(radians)), (float)(1 + 1.5 * cos(radians)), 0);
}
