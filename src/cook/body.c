#include "cook/body.h"

#include "anim/foot_paths.h"
#include "base/assert.h"
#include "source/body/body.h"

enum {
    SAMPLES_PER_SECOND = 30,
    /* In joints times samples, over all clips, so that hours of a pose that is held cost little. */
    MOST_WORK = 1 << 26
};

static const float PLANTED = 0.5F;

/* A foot that a clip drags for a moment has not taken a step. The share is of the clip, so that a
 * very quick cycle keeps its steps. */
static const float SHORTEST_STEP_SECONDS = 0.15F;
static const float SHORTEST_STEP_SHARE = 0.25F;

typedef struct contact_list {
    lmb_arena *arena;
    lmb_contact *contacts;
    int count;
} contact_list;

static bool add_contact(contact_list *list, lmb_contact contact) {
    list->contacts = lmb_arena_grow(list->arena, list->contacts, list->count, sizeof contact);
    if (list->contacts) {
        list->contacts[list->count++] = contact;
    }
    return list->contacts != NULL;
}

/* Joins the contacts from `first` on, which are one foot's, wherever no step lies between them. The
 * last and the first are neighbours too, across the seam of a loop. */
static void close_gaps(contact_list *list, int first, float seconds) {
    if (list->count == first) {
        return;
    }
    const float shortest = lmb_min(SHORTEST_STEP_SECONDS, SHORTEST_STEP_SHARE * seconds);
    lmb_contact *contacts = list->contacts;
    int last = first;
    for (int i = first + 1; i < list->count; i++) {
        if (contacts[i].from_seconds - contacts[last].to_seconds < shortest) {
            contacts[last].to_seconds = contacts[i].to_seconds;
        } else {
            contacts[++last] = contacts[i];
        }
    }
    list->count = last + 1;
    if (seconds - contacts[last].to_seconds + contacts[first].from_seconds < shortest) {
        contacts[first].from_seconds = 0;
        contacts[last].to_seconds = seconds;
    }
}

/* A contact starts and ends where the line between two samples crosses PLANTED. */
static bool add_foot(contact_list *list, int foot, const float *samples, int count, float seconds) {
    const float step = seconds / (float)(count - 1);
    float from = 0;
    bool ok = true;
    for (int i = 1; ok && i < count; i++) {
        if ((samples[i - 1] > PLANTED) != (samples[i] > PLANTED)) {
            const float share = (PLANTED - samples[i - 1]) / (samples[i] - samples[i - 1]);
            const float crossing = lmb_clamp(((float)(i - 1) + share) * step, from, seconds);
            ok = samples[i] > PLANTED || add_contact(list, (lmb_contact){foot, from, crossing});
            from = crossing;
        }
    }
    return ok && (!(samples[count - 1] > PLANTED) ||
                  add_contact(list, (lmb_contact){foot, from, seconds}));
}

/* A clip of no length is a pose, which is held for a moment to see whether its feet are down. */
static bool add_clip(contact_list *list, const lmb_foot_tracer *tracer, const lmb_clip *clip,
                     float rate) {
    const float seconds = clip->record->seconds;
    const int count = 2 + (int)(seconds * rate);
    lmb_clip_record held = *clip->record;
    lmb_clip traced = *clip;
    held.seconds = seconds > 0 ? seconds : 1;
    traced.record = &held;

    lmb_arena scratch = lmb_arena_like(list->arena);
    lmb_vec3 *points = LMB_NEW(&scratch, lmb_vec3, 2 * tracer->foot_count * count);
    float *samples = LMB_NEW(&scratch, float, 2 * tracer->foot_count * count);
    bool ok = points && samples;
    if (ok) {
        const lmb_foot_paths paths = lmb_trace_feet(tracer, &traced, count, points);
        const lmb_vec3 ground = lmb_ground_velocity(&paths, samples);
        for (int foot = 0; ok && foot < tracer->foot_count; foot++) {
            lmb_find_contacts(&paths, 2 * foot, 2 * foot + 2, ground, samples);
            const int first = list->count;
            ok = add_foot(list, foot, samples, count, seconds);
            if (ok) {
                close_gaps(list, first, seconds);
            }
        }
    }
    lmb_arena_release(&scratch);
    return ok;
}

static float choose_rate(const lmb_sections *sections) {
    float seconds = 0;
    for (int i = 0; i < sections->counts.clips; i++) {
        seconds += sections->clips[i].seconds;
    }
    return lmb_min((float)MOST_WORK / (seconds * (float)sections->counts.joints),
                   SAMPLES_PER_SECOND);
}

static bool cook_contacts(lmb_cooking *cooking) {
    lmb_sections *sections = &cooking->sections;
    const lmb_skeleton *skeleton = &cooking->skeleton;
    uint32_t *starts = LMB_NEW(&cooking->arena, uint32_t, sections->counts.clips + 1);
    void *pose = lmb_arena_allocate_block(&cooking->arena, lmb_pose_size(skeleton));
    lmb_matrix *matrices = LMB_NEW(&cooking->arena, lmb_matrix, skeleton->joint_count);
    /* Sampling reads a little past the end of a clip. */
    const size_t size = cooking->clip_data.size;
    lmb_buffer_extend(&cooking->clip_data, LMB_TAIL_BYTES);
    cooking->clip_data.size = size;
    if (!starts || !pose || !matrices || cooking->clip_data.failed) {
        return lmb_source_fail(cooking->source, LMB_ERROR_MEMORY, "out of memory");
    }
    const lmb_foot_tracer tracer = {sections->feet,
                                    sections->counts.feet,
                                    sections->body->model_from_stage,
                                    sections->body->leg_length,
                                    lmb_pose_place(pose, skeleton),
                                    matrices};
    const float rate = choose_rate(sections);
    contact_list list = {&cooking->arena, NULL, 0};
    for (int i = 0; i < sections->counts.clips; i++) {
        const lmb_clip_record *record = &sections->clips[i];
        lmb_clip clip;
        const char *problem =
            lmb_clip_open(&clip, skeleton, record, cooking->clip_data.data + record->offset);
        LMB_ASSERT(!problem);
        if (!add_clip(&list, &tracer, &clip, rate)) {
            return false;
        }
        starts[i + 1] = (uint32_t)list.count;
    }
    sections->contact_starts = starts;
    sections->counts.contact_starts = sections->counts.clips + 1;
    sections->contacts = list.contacts;
    sections->counts.contacts = list.count;
    return true;
}

/* Joints at the ends of the range of floats give no lengths to go by. */
static bool has_measures(const lmb_body *body) {
    bool has =
        isfinite(body->record.leg_length) && lmb_all_finite(&body->record.model_from_stage.x, 4);
    for (int i = 0; i < body->foot_count; i++) {
        has &= isfinite(body->feet[i].height) && isfinite(body->feet[i].toes_height);
    }
    return has;
}

bool lmb_cook_body(lmb_cooking *cooking) {
    const lmb_body_hints hints = lmb_no_body_hints();
    lmb_body *body = LMB_NEW(&cooking->arena, lmb_body, 1);
    if (!body || !lmb_find_body(&cooking->arena, cooking->source, &hints, body)) {
        return false;
    }
    if (!has_measures(body)) {
        *body = (lmb_body){.record = {.model_from_stage = LMB_QUAT_IDENTITY, .roles = hints.roles}};
        lmb_close_roles(&body->record.roles);
    }
    body->record.model_from_stage = lmb_quat_normalize(body->record.model_from_stage);
    lmb_sections *sections = &cooking->sections;
    sections->body = &body->record;
    sections->counts.body = 1;
    sections->joint_frames = body->frames;
    sections->counts.joint_frames =
        lmb_kind_of(body) == LMB_BODY_NONE ? 0 : cooking->source->joint_count;
    sections->feet = body->feet;
    sections->counts.feet = body->foot_count;
    return body->foot_count == 0 || sections->counts.clips == 0 || cook_contacts(cooking);
}
