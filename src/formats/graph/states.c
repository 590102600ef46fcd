#include "formats/graph/states.h"

#include "anim/root_path.h"
#include "base/maths.h"
#include "formats/graph/state_events.h"
#include "limber/body.h"
#include "limber/ground.h"

/* Of the bits for root motion, this one is the reader's alone: it leaves the clips' strides. */
enum {
    ROOT_STRIDES = LMB_ROOT_RISES << 1
};

uint32_t lmb_read_root_parts(lmb_graph_reading *reading, lmb_json object, uint32_t inherited) {
    const lmb_json list = lmb_json_member(object, "root_motion");
    uint32_t parts = lmb_json_exists(list) ? 0 : inherited;
    for (int i = 0; i < lmb_graph_list_count(list); i++) {
        const lmb_json word = lmb_graph_list_item(reading, list, i);
        parts |= 1U << lmb_graph_choice(reading, word, "none travel turn rise stride", 0) >> 1;
    }
    return parts;
}

/* ---- Keeping feet in step ---- */

/* As shares of a clip: where the first foot lands, and how long after it the second does. */
typedef struct footfalls {
    float first, second;
} footfalls;

/* The share of a loop at which a foot lands for its longest stay, or -1 if it never does. */
static float find_landing(const lmb_clip *clip, int foot) {
    const float length = clip->record->seconds;
    int count = 0;
    const lmb_contact *contacts = lmb_clip_contacts(clip, &count);
    float over_seam = 0; /* how long a contact that the clip starts in lasts */
    float longest = 0;
    float landing = -1;
    for (int i = 0; i < count; i++) {
        const lmb_contact contact = contacts[i];
        const float stay = contact.to_seconds - contact.from_seconds +
                           (contact.to_seconds >= length ? over_seam : 0);
        if (contact.foot == foot) {
            over_seam = contact.from_seconds <= 0 ? stay : over_seam;
            landing = stay > longest && stay < length ? contact.from_seconds / length : landing;
            longest = lmb_max(longest, stay);
        }
    }
    return landing;
}

/* Feet that land nearly together, as in a hop, cannot share out a cycle. */
static footfalls find_footfalls(const lmb_clip *clip) {
    const float first = find_landing(clip, 0);
    const float second = find_landing(clip, 1);
    const float between = second - first + (second < first ? 1.0F : 0.0F);
    const bool alternate = first >= 0 && second >= 0 && between > 0.3F && between < 0.7F;
    return (footfalls){lmb_max(first, 0), alternate ? between : 0.5F};
}

/* The clip that an object names, or its mirror image; or -1. */
static int read_clip(lmb_graph_reading *reading, lmb_json name, lmb_json object) {
    const int clip = lmb_graph_clip(reading, name);
    const lmb_json mirror = lmb_json_member(object, "mirror");
    if (clip < 0 || !lmb_graph_flag(reading, mirror, false)) {
        return clip;
    }
    if (!reading->model->mirror_images) {
        lmb_graph_mistake(reading, mirror, "this model cannot be mirrored");
        return clip;
    }
    return clip + reading->model->sections.counts.clips;
}

/* ---- Blend spaces ---- */

static lmb_stride measure_stride(lmb_graph_reading *reading, const lmb_clip *clip) {
    lmb_stride stride = {0};
    reading->lacks_memory |=
        !lmb_stride_measure(reading->model, clip, &stride, reading->arena->allocator, NULL);
    return stride;
}

/* The velocity at which its feet do not slide. In one dimension, backwards is negative. */
static lmb_vec2 measure_point(lmb_graph_reading *reading, const lmb_clip *clip, int dimensions) {
    const lmb_stride stride = measure_stride(reading, clip);
    const float speed = lmb_min(stride.metres_per_second, LMB_MAX_GRAPH_NUMBER);
    return dimensions == 2 ? (lmb_vec2){stride.direction.x * speed, stride.direction.z * speed}
                           : (lmb_vec2){stride.direction.z < -0.7F ? -speed : speed, 0};
}

static lmb_vec2 read_point(lmb_graph_reading *reading, lmb_json at, int dimensions) {
    const float most = LMB_MAX_GRAPH_NUMBER;
    float point[2] = {0, 0};
    if (lmb_graph_list_count(at) != dimensions) {
        lmb_graph_mistake(reading, at, "this must have one number for each parameter of \"by\"");
    }
    for (int i = 0; i < dimensions && i < lmb_graph_list_count(at); i++) {
        point[i] = lmb_graph_number(reading, lmb_graph_list_item(reading, at, i), -most, most, 0);
    }
    return (lmb_vec2){point[0], point[1]};
}

/* False if it names no clip. */
static bool read_blended_clip(lmb_graph_reading *reading, lmb_json value, int dimensions,
                              lmb_state_clip_record *record) {
    const bool is_named = value.type == LMB_JSON_STRING;
    if (!is_named && !lmb_graph_object(reading, value, "clip mirror at offset")) {
        return false;
    }
    const int index =
        read_clip(reading, is_named ? value : lmb_graph_required(reading, value, "clip"), value);
    if (index < 0) {
        return false;
    }
    const lmb_clip *clip = lmb_playable_clip(reading->model, (uint32_t)index);
    const float length = clip->record->seconds;
    const lmb_json at = lmb_json_member(value, "at");
    const lmb_json offset = lmb_json_member(value, "offset");
    footfalls steps = find_footfalls(clip);
    if (lmb_json_exists(offset)) {
        const float seconds = lmb_graph_number(reading, offset, 0, length, 0);
        steps = (footfalls){length > 0 ? seconds / length : 0, 0.5F};
    }
    *record =
        (lmb_state_clip_record){(uint32_t)index,
                                lmb_json_exists(at) ? read_point(reading, at, dimensions)
                                                    : measure_point(reading, clip, dimensions),
                                steps.first,
                                steps.second,
                                {0, 0}};
    return true;
}

static void check_point(lmb_graph_reading *reading, lmb_json place,
                        const lmb_state_clip_record *clips, uint32_t last) {
    const lmb_vec2 point = clips[last].point;
    for (uint32_t i = 0; i < last; i++) {
        if (clips[i].point.x == point.x && clips[i].point.y == point.y) {
            lmb_graph_mistake(reading, place,
                              "this is at the same point as \"%.100s\"; give it another \"at\"",
                              lmb_playable_clip(reading->model, clips[i].clip)->name);
            return;
        }
    }
}

static void read_blend(lmb_graph_reading *reading, lmb_json blend, lmb_state_record *state,
                       lmb_state_clip_record *clips) {
    if (!lmb_graph_object(reading, blend, "by clips by_velocity")) {
        return;
    }
    const lmb_json by = lmb_graph_required(reading, blend, "by");
    const int dimensions = lmb_graph_list_count(by);
    if (lmb_json_exists(by) && dimensions != 1 && dimensions != 2) {
        lmb_graph_mistake(reading, by, "a blend goes by one parameter or by two");
    }
    for (int i = 0; i < dimensions && i < 2; i++) {
        const int parameter = lmb_graph_parameter(reading, lmb_graph_list_item(reading, by, i));
        *(i == 0 ? &state->x_parameter : &state->y_parameter) = (uint32_t)parameter;
    }
    state->by_velocity = lmb_graph_flag(reading, lmb_json_member(blend, "by_velocity"), true);
    const lmb_json list = lmb_graph_required(reading, blend, "clips");
    const int count = lmb_graph_list_count(list);
    if (count > LMB_MAX_MOTION_CLIPS) {
        lmb_graph_past_limit(reading, list, "this is past the limit of %d clips",
                             LMB_MAX_MOTION_CLIPS);
    } else if (lmb_json_exists(list) && count == 0) {
        lmb_graph_mistake(reading, list, "a blend needs at least one clip");
    }
    for (int i = 0; i < count && i < LMB_MAX_MOTION_CLIPS; i++) {
        const lmb_json item = lmb_graph_list_item(reading, list, i);
        if (read_blended_clip(reading, item, dimensions == 2 ? 2 : 1, &clips[state->clip_count])) {
            check_point(reading, item, clips, state->clip_count++);
        }
    }
}

/* ---- States ---- */

/* How far the ground passes under a loop that stays on the spot. */
static lmb_vec2 find_stride(lmb_graph_reading *reading, const lmb_clip *clip) {
    const lmb_stride stride =
        clip->looping == LMB_LOOPING_ONCE ? (lmb_stride){0} : measure_stride(reading, clip);
    const float length =
        lmb_min(stride.metres_per_second * clip->record->seconds, LMB_MAX_GRAPH_NUMBER / 2);
    lmb_root_paths paths;
    lmb_root_paths_init(&paths, reading->model, reading->header.root_joint);
    const lmb_span whole = {{0, false}, {1, false}, 0, LMB_WRAP_CLAMP};
    const lmb_movement own =
        lmb_root_path_over(lmb_root_paths_find(&paths, clip), &whole, LMB_ROOT_TRAVELS);
    return lmb_vec3_length(own.translation) < length / 2
               ? (lmb_vec2){stride.direction.x * length - own.translation.x,
                            stride.direction.z * length - own.translation.z}
               : (lmb_vec2){0, 0};
}

void lmb_read_graph_state(lmb_graph_reading *reading, lmb_json value, const char *name,
                          uint32_t root_parts) {
    lmb_state_record state = {.name = lmb_graph_add_text(reading, name)};
    lmb_state_clip_record clips[LMB_MAX_MOTION_CLIPS];
    const bool is_object =
        value.type != LMB_JSON_STRING &&
        lmb_graph_object(reading, value, "clip mirror blend play speed root_motion events");
    const lmb_json named = is_object ? lmb_json_member(value, "clip") : value;
    const lmb_json blend = lmb_json_member(value, "blend");
    const int clip =
        is_object || named.type == LMB_JSON_STRING ? read_clip(reading, named, value) : -1;
    if (lmb_json_exists(named) && lmb_json_exists(blend)) {
        lmb_graph_mistake(reading, blend, "a state has a \"clip\" or a \"blend\", not both");
    } else if (clip >= 0) {
        clips[state.clip_count++] = (lmb_state_clip_record){.clip = (uint32_t)clip, .middle = 0.5F};
        state.first_footfall =
            find_footfalls(lmb_playable_clip(reading->model, (uint32_t)clip)).first;
    } else if (lmb_json_exists(blend)) {
        read_blend(reading, blend, &state, clips);
    } else if (!lmb_json_exists(named) && lmb_json_exists(lmb_json_member(value, "events"))) {
        lmb_graph_mistake(reading, value, "a state that plays nothing has no events");
    }
    if (!lmb_json_exists(named) && lmb_json_exists(lmb_json_member(value, "mirror"))) {
        lmb_graph_mistake(reading, lmb_json_member(value, "mirror"), "this goes beside a \"clip\"");
    }
    const bool is_one_shot =
        state.clip_count > 0 &&
        lmb_playable_clip(reading->model, clips[0].clip)->looping == LMB_LOOPING_ONCE;
    state.wrap = lmb_graph_choice(reading, lmb_json_member(value, "play"), "loop once ping_pong",
                                  is_one_shot ? LMB_WRAP_CLAMP : LMB_WRAP_LOOP);
    state.speed = lmb_graph_number_or_parameter(reading, lmb_json_member(value, "speed"), 1);
    state.root_parts = lmb_read_root_parts(reading, value, root_parts);
    if (state.root_parts & ROOT_STRIDES) {
        state.root_parts = (state.root_parts ^ ROOT_STRIDES) | LMB_ROOT_TRAVELS;
        for (uint32_t i = 0; i < state.clip_count; i++) {
            clips[i].stride =
                find_stride(reading, lmb_playable_clip(reading->model, clips[i].clip));
        }
    }
    if (state.clip_count > 0) {
        lmb_read_state_events(reading, value, clips, &state);
    }
    for (uint32_t i = 0; i < state.clip_count; i++) {
        LMB_GRAPH_ADD(reading, clips, value, &clips[i]);
    }
    LMB_GRAPH_ADD(reading, states, value, &state);
}
