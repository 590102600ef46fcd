#include "formats/md5/animation.h"

#include "base/limits.h"
#include "base/maths.h"
#include "base/path.h"
#include "base/table.h"
#include "formats/span.h"
#include "source/evaluate.h"

#include <limits.h>
#include <string.h>

enum {
    COMPONENTS = 6, /* of a joint: its position, then its rotation */
    POSITION_FLAGS = 07,
    ROTATION_FLAGS = 070
};

typedef struct md5_joint {
    lmb_text name;
    int parent;
    int flags; /* bit i says that each frame gives component i */
    int first_component;
    lmb_vec3 base[2];
} md5_joint;

typedef struct md5_animation {
    lmb_reader *reader;
    lmb_scanner *scan;
    int frame_count, joint_count, component_count;
    float frame_rate;
    md5_joint *joints;
    float *components; /* frame after frame */
    float *times;
} md5_animation;

static bool read_header(md5_animation *md5) {
    lmb_scanner *scan = md5->scan;
    lmb_scan_expect(scan, "numFrames");
    md5->frame_count = lmb_scan_count(scan, LMB_MAX_KEYS, 4, "frames");
    lmb_scan_expect(scan, "numJoints");
    md5->joint_count = lmb_scan_count(scan, LMB_MAX_JOINTS, 10, "joints");
    if (md5->frame_count == 0 || md5->joint_count == 0) {
        return lmb_scan_fail(scan, "an animation needs a frame and a joint");
    }
    lmb_scan_expect(scan, "frameRate");
    md5->frame_rate = lmb_scan_float(scan);
    if (md5->frame_rate <= 0) {
        return lmb_scan_fail(scan, "the frame rate is not above 0");
    }
    lmb_scan_expect(scan, "numAnimatedComponents");
    md5->component_count = lmb_scan_count(scan, COMPONENTS * LMB_MAX_JOINTS, md5->frame_count,
                                          "numbers in each frame");
    return !scan->failed;
}

static int count_bits(int flags) {
    int count = 0;
    for (; flags; flags >>= 1) {
        count += flags & 1;
    }
    return count;
}

static bool read_joints(md5_animation *md5) {
    lmb_scanner *scan = md5->scan;
    md5->joints = LMB_NEW(md5->reader->scratch, md5_joint, md5->joint_count);
    if (!md5->joints) {
        return false;
    }
    lmb_scan_expect(scan, "hierarchy");
    lmb_scan_expect(scan, "{");
    int unused = md5->component_count;
    for (int i = 0; i < md5->joint_count && !scan->failed; i++) {
        md5_joint *joint = &md5->joints[i];
        joint->name = lmb_scan_quoted(scan);
        joint->parent = lmb_scan_int(scan, -1, md5->joint_count - 1, "the parent");
        joint->flags = lmb_scan_int(scan, 0, POSITION_FLAGS | ROTATION_FLAGS, "the set of flags");
        const int count = count_bits(joint->flags);
        unused -= count;
        if (unused < 0) {
            return lmb_scan_fail(scan, "the joints need more numbers than numAnimatedComponents");
        }
        joint->first_component =
            lmb_scan_int(scan, count > 0 ? 0 : -1,
                         count > 0 ? md5->component_count - count : INT_MAX, "the start index");
    }
    lmb_scan_expect(scan, "}");
    if (lmb_scan_accept(scan, "bounds")) {
        while (lmb_scan_peek(scan).length > 0 && !lmb_text_is(lmb_scan_word(scan), "}")) {
        }
    }
    lmb_scan_expect(scan, "baseframe");
    lmb_scan_expect(scan, "{");
    for (int i = 0; i < md5->joint_count; i++) {
        md5->joints[i].base[0] = lmb_md5_scan_triple(scan);
        md5->joints[i].base[1] = lmb_md5_scan_triple(scan);
    }
    lmb_scan_expect(scan, "}");
    return !scan->failed;
}

static bool read_frames(md5_animation *md5) {
    lmb_scanner *scan = md5->scan;
    md5->times = LMB_NEW(&md5->reader->source->arena, float, md5->frame_count);
    md5->components = LMB_NEW(md5->reader->scratch, float, md5->frame_count * md5->component_count);
    if (!md5->times || !md5->components) {
        return false;
    }
    float *component = md5->components;
    for (int frame = 0; frame < md5->frame_count && !scan->failed; frame++) {
        md5->times[frame] = (float)frame / md5->frame_rate;
        lmb_scan_expect(scan, "frame");
        lmb_scan_int(scan, 0, INT_MAX, "the frame's number");
        lmb_scan_expect(scan, "{");
        for (int i = 0; i < md5->component_count; i++) {
            *component++ = lmb_scan_float(scan);
        }
        lmb_scan_expect(scan, "}");
    }
    return !scan->failed;
}

static lmb_transform joint_at_frame(const md5_animation *md5, const md5_joint *joint, int frame) {
    float values[COMPONENTS];
    memcpy(values, joint->base, sizeof values);
    for (int i = 0, used = 0; i < COMPONENTS; i++) {
        if (joint->flags >> i & 1) {
            values[i] =
                md5->components[frame * md5->component_count + joint->first_component + used++];
        }
    }
    return (lmb_transform){lmb_md5_position((lmb_vec3){values[0], values[1], values[2]}),
                           lmb_md5_rotation((lmb_vec3){values[3], values[4], values[5]}),
                           {1, 1, 1}};
}

static bool add_track(const md5_animation *md5, lmb_source_clip *clip, const md5_joint *joint,
                      int target, lmb_channel channel) {
    lmb_source *source = md5->reader->source;
    const bool is_rotation = channel == LMB_CHANNEL_ROTATION;
    const int width = lmb_channel_width(channel);
    const int count =
        joint->flags & (is_rotation ? ROTATION_FLAGS : POSITION_FLAGS) ? md5->frame_count : 1;
    float *values = LMB_NEW(&source->arena, float, count *width);
    for (int frame = 0; values && frame < count; frame++) {
        lmb_transform local = joint_at_frame(md5, joint, frame);
        memcpy(values + frame * width, lmb_transform_channel(&local, channel),
               sizeof *values * (size_t)width);
    }
    const lmb_curve curve = {channel, LMB_INTERPOLATION_LINEAR, count, md5->times, values};
    return values && lmb_source_add_track(source, clip, target, curve);
}

/* At rest in the first frame, since exporters fill the base frame's animated places carelessly. */
static bool add_skeleton(const md5_animation *md5) {
    lmb_source *source = md5->reader->source;
    source->is_only_motion = true;
    for (int i = 0; i < md5->joint_count; i++) {
        const md5_joint *from = &md5->joints[i];
        lmb_source_joint *joint = lmb_source_add_joint(
            source, lmb_arena_string(&source->arena, from->name.data, from->name.length));
        if (!joint) {
            return false;
        }
        joint->parent = from->parent;
        joint->rest = joint_at_frame(md5, from, 0);
    }
    return true;
}

/* By place first, since names can repeat. */
static int find_target(const lmb_source *source, const lmb_table *names, lmb_text name, int place) {
    const bool is_in_place =
        place < source->joint_count && lmb_same_text(lmb_text_of(source->joints[place].name), name);
    return is_in_place ? place : lmb_table_find(names, name.data, name.length);
}

static bool add_clip(const md5_animation *md5) {
    lmb_source *source = md5->reader->source;
    lmb_table names = {.arena = md5->reader->scratch};
    for (int i = 0; i < source->joint_count; i++) {
        if (lmb_table_add(&names, source->joints[i].name, strlen(source->joints[i].name), i) < 0) {
            return false;
        }
    }
    lmb_source_clip *clip =
        lmb_source_add_clip(source, lmb_path_stem(&source->arena, md5->scan->path));
    if (!clip) {
        return false;
    }
    clip->seconds = md5->times[md5->frame_count - 1];
    clip->frame_rate = md5->frame_rate;
    clip->between_keys = true;
    int unmatched = 0;
    for (int i = 0; i < md5->joint_count; i++) {
        const md5_joint *joint = &md5->joints[i];
        const int target = find_target(source, &names, joint->name, i);
        unmatched += target < 0;
        if (target >= 0 && !(add_track(md5, clip, joint, target, LMB_CHANNEL_TRANSLATION) &&
                             add_track(md5, clip, joint, target, LMB_CHANNEL_ROTATION))) {
            return false;
        }
    }
    if (unmatched > 0) {
        lmb_source_warn(source, "tracks-unmatched",
                        "%d of the %d joints of %s match none of the mesh's", unmatched,
                        md5->joint_count, lmb_path_name(md5->scan->path));
    }
    return true;
}

bool lmb_md5_read_animation(lmb_reader *reader, lmb_scanner *scan) {
    md5_animation md5 = {.reader = reader, .scan = scan};
    return read_header(&md5) && read_joints(&md5) && read_frames(&md5) &&
           (reader->source->joint_count > 0 || add_skeleton(&md5)) && add_clip(&md5);
}
