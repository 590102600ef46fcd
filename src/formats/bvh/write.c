/* A BVH joint has no rotation at rest, and no scale. So each joint is written with the model's
 * axes, and its rotation as the change from its rest pose. Joints go where they do in the source.
 */
#include "formats/bvh/write.h"

#include "base/buffer.h"
#include "base/file.h"
#include "base/limits.h"
#include "base/maths.h"
#include "formats/bvh/read.h"
#include "source/edit/tracks.h"
#include "source/evaluate.h"

#include <stdlib.h>
#include <string.h>

enum {

    DEEPEST_INDENT = 32,
    NUMBER_BYTES = 12 /* about, for refusing a file that would be too large */
};

/* A joint that strays from its offset by this share of the skeleton's size gets position channels.
 */
static const float STRAY_SHARE = 2e-5F;

typedef struct bvh_joint {
    int source_joint; /* -1 for a root that is added over several */
    int parent;
    bool has_children, is_end_site, has_position;
    lmb_matrix rest_from_model;
    lmb_vec3 rest_position, offset;

    /* At the frame in hand. */
    lmb_vec3 position, translation;
    lmb_quat model_rotation, rotation;
    lmb_vec3 degrees; /* about Z, X and Y, as the last row had them */
} bvh_joint;

typedef struct bvh_writer {
    const lmb_source *source;
    const lmb_source_clip *clip; /* or NULL */
    int joint_count, frame_count;
    double frame_seconds;
    bvh_joint *joints;
    lmb_transform *locals;
    lmb_matrix *model_from_joint;
    bool has_scale, has_renamed;
    lmb_buffer out;
} bvh_writer;

/* ---- The skeleton ---- */

static void pose_source(bvh_writer *writer, const lmb_source_clip *clip, float seconds) {
    lmb_source_sample(writer->source, clip, seconds, writer->locals, NULL);
    lmb_source_joint_matrices(writer->source, writer->locals, writer->model_from_joint);
}

/* The bones, or all joints if there are none. What lies above and between them is folded in.
 * `numbers` has room for each of the source's joints. */
static void choose_joints(bvh_writer *writer, int *numbers) {
    const lmb_source *source = writer->source;
    bool has_bones = false;
    for (int i = 0; i < source->joint_count; i++) {
        has_bones |= source->joints[i].kind == LMB_JOINT_BONE;
    }
    writer->joints[0] = (bvh_joint){.source_joint = -1, .parent = -1};
    writer->joint_count = 1;
    int root_count = 0;
    for (int i = 0; i < source->joint_count; i++) {
        const int above = source->joints[i].parent;
        numbers[i] = above < 0 ? 0 : numbers[above];
        if (source->joints[i].kind == LMB_JOINT_BONE || !has_bones) {
            root_count += numbers[i] == 0;
            writer->joints[numbers[i]].has_children = true;
            writer->joints[writer->joint_count] =
                (bvh_joint){.source_joint = i, .parent = numbers[i]};
            numbers[i] = writer->joint_count++;
        }
    }
    if (root_count == 1) { /* few programs read more, so only several need the added root */
        writer->joints++;
        writer->joint_count--;
        for (int i = 0; i < writer->joint_count; i++) {
            writer->joints[i].parent--;
        }
    }
}

static lmb_matrix posed_matrix(const bvh_writer *writer, const bvh_joint *joint) {
    return joint->source_joint < 0 ? LMB_MATRIX_IDENTITY
                                   : writer->model_from_joint[joint->source_joint];
}

/* Returns the skeleton's size. */
static float measure_rest(bvh_writer *writer) {
    pose_source(writer, NULL, 0);
    lmb_box box = LMB_BOX_EMPTY;
    for (int i = 0; i < writer->joint_count; i++) {
        bvh_joint *joint = &writer->joints[i];
        const lmb_matrix rest = posed_matrix(writer, joint);
        lmb_matrix_invert(&rest, &joint->rest_from_model);
        joint->rest_position = joint->offset = lmb_matrix_column(&rest, 3);
        if (joint->parent >= 0) {
            joint->offset =
                lmb_vec3_sub(joint->offset, writer->joints[joint->parent].rest_position);
        }
        box = lmb_box_with_point(box, joint->rest_position);
    }
    return lmb_box_longest_side(box);
}

static void pose_frame(bvh_writer *writer, int frame) {
    pose_source(writer, writer->clip, (float)(frame * writer->frame_seconds));
    for (int i = 0; i < writer->joint_count; i++) {
        bvh_joint *joint = &writer->joints[i];
        const lmb_matrix posed = posed_matrix(writer, joint);
        const lmb_matrix change = lmb_matrix_mul(&posed, &joint->rest_from_model);
        const lmb_transform parts = lmb_transform_from_matrix(&change);
        writer->has_scale |= lmb_vec3_distance(parts.scale, (lmb_vec3){1, 1, 1}) > 0.01F;
        joint->position = joint->translation = lmb_matrix_column(&posed, 3);
        joint->model_rotation = joint->rotation = parts.rotation;
        if (joint->parent >= 0) {
            const bvh_joint *parent = &writer->joints[joint->parent];
            const lmb_quat to_parent = lmb_quat_inverse(parent->model_rotation);
            joint->rotation = lmb_quat_mul(to_parent, joint->model_rotation);
            joint->translation =
                lmb_quat_rotate(to_parent, lmb_vec3_sub(joint->position, parent->position));
        }
    }
}

/* A leaf that was read as an End Site, and still does not move, is written as one. */
static void choose_channels(bvh_writer *writer, float size) {
    for (int frame = 0; frame < writer->frame_count; frame++) {
        pose_frame(writer, frame);
        for (int i = 0; i < writer->joint_count; i++) {
            bvh_joint *joint = &writer->joints[i];
            const float rounding = 4 * FLT_EPSILON * lmb_vec3_length(joint->position);
            joint->has_position |=
                joint->parent < 0 || lmb_vec3_distance(joint->translation, joint->offset) >
                                         STRAY_SHARE * size + rounding;
        }
    }
    for (int i = 1; i < writer->joint_count; i++) {
        bvh_joint *joint = &writer->joints[i];
        joint->is_end_site = !joint->has_children && !joint->has_position &&
                             strncmp(writer->source->joints[joint->source_joint].name,
                                     LMB_BVH_END_SITE_PREFIX, strlen(LMB_BVH_END_SITE_PREFIX)) == 0;
    }
}

/* ---- Text ---- */

/* To six decimals, since not every reader knows exponents. */
static void write_number(lmb_buffer *out, float value, const char *after) {
    const long long millionths = llround((double)lmb_clamp(value, -1e12F, 1e12F) * 1e6);
    long long fraction = llabs(millionths) % 1000000;
    int digits = 6;
    for (; digits > 0 && fraction % 10 == 0; digits--) {
        fraction /= 10;
    }
    lmb_buffer_format(out, "%s%lld", millionths < 0 ? "-" : "", llabs(millionths) / 1000000);
    if (digits > 0) {
        lmb_buffer_format(out, ".%0*lld", digits, fraction);
    }
    lmb_buffer_text(out, after);
}

static void write_vector(lmb_buffer *out, lmb_vec3 vector, const char *after) {
    write_number(out, vector.x, " ");
    write_number(out, vector.y, " ");
    write_number(out, vector.z, after);
}

static void write_line(lmb_buffer *out, int depth, const char *start) {
    for (int i = 0; i < depth && i < DEEPEST_INDENT; i++) {
        lmb_buffer_text(out, "\t");
    }
    lmb_buffer_text(out, start);
}

/* Most readers end a name at a space. */
static void write_name(bvh_writer *writer, const bvh_joint *joint) {
    const char *name =
        joint->source_joint < 0 ? "root" : writer->source->joints[joint->source_joint].name;
    if (!*name) {
        lmb_buffer_format(&writer->out, "joint%d", joint->source_joint);
    }
    for (; *name; name++) {
        const bool is_kept = (uint8_t)*name > ' ' && *name != '{' && *name != '}' && *name != 0x7F;
        lmb_buffer_append(&writer->out, is_kept ? name : "_", 1);
        writer->has_renamed |= !is_kept;
    }
    lmb_buffer_text(&writer->out, "\n");
}

static void write_end_site(lmb_buffer *out, int depth, lmb_vec3 offset) {
    write_line(out, depth, "End Site\n");
    write_line(out, depth, "{\n");
    write_line(out, depth + 1, "OFFSET ");
    write_vector(out, offset, "\n");
    write_line(out, depth, "}\n");
}

/* Readers expect a leaf to have an End Site, so it gets one a little further along its bone. */
static void open_joint(bvh_writer *writer, const bvh_joint *joint, int depth) {
    lmb_buffer *out = &writer->out;
    write_line(out, depth, joint->parent < 0 ? "ROOT " : "JOINT ");
    write_name(writer, joint);
    write_line(out, depth, "{\n");
    write_line(out, depth + 1, "OFFSET ");
    write_vector(out, joint->offset, "\n");
    write_line(out, depth + 1,
               joint->has_position ? "CHANNELS 6 Xposition Yposition Zposition " : "CHANNELS 3 ");
    lmb_buffer_text(out, "Zrotation Xrotation Yrotation\n");
    if (!joint->has_children) {
        write_end_site(out, depth + 1, lmb_vec3_scale(joint->offset, 0.25F));
    }
}

static void write_hierarchy(bvh_writer *writer) {
    lmb_buffer_text(&writer->out, "HIERARCHY\n");
    int depth = 0;
    for (int i = 0, open = -1; i <= writer->joint_count; i++) {
        const bvh_joint *joint = i < writer->joint_count ? &writer->joints[i] : NULL;
        for (; open != (joint ? joint->parent : -1); open = writer->joints[open].parent) {
            write_line(&writer->out, --depth, "}\n");
        }
        if (joint && joint->is_end_site) {
            write_end_site(&writer->out, depth, joint->offset);
        } else if (joint) {
            open_joint(writer, joint, depth++);
            open = i;
        }
    }
}

/* ---- Motion ---- */

/* The angle plus the whole turns that bring it nearest to `last`. */
static float unwrap(double radians, float last) {
    const double degrees = radians * (180 / 3.14159265358979323846);
    return (float)(degrees + 360 * round(((double)last - degrees) / 360));
}

/* The Euler angles z, x and y of Rz * Rx * Ry. Of the two solutions it takes the nearer to the last
 * row, so that programs that interpolate angles see no flips.
 *
 * They come from the half-angle sum and difference of z and y, which stay exact at gimbal lock. */
static lmb_vec3 euler_angles(lmb_quat q, lmb_vec3 last) {
    const double half_turn = 3.14159265358979323846;
    const double sum_cos = (double)q.w + (double)q.x;
    const double sum_sin = (double)q.z + (double)q.y;
    const double difference_cos = (double)q.w - (double)q.x;
    const double difference_sin = (double)q.z - (double)q.y;
    const double half_sum = atan2(sum_sin, sum_cos);
    const double half_difference = atan2(difference_sin, difference_cos);
    const double x =
        2 * atan2(hypot(sum_cos, sum_sin), hypot(difference_cos, difference_sin)) - half_turn / 2;
    const double z = half_sum + half_difference;
    const double y = half_sum - half_difference;
    const lmb_vec3 plain = {unwrap(z, last.x), unwrap(x, last.y), unwrap(y, last.z)};
    const lmb_vec3 flipped = {unwrap(z + half_turn, last.x), unwrap(half_turn - x, last.y),
                              unwrap(y + half_turn, last.z)};
    return lmb_vec3_distance(plain, last) <= lmb_vec3_distance(flipped, last) ? plain : flipped;
}

static void write_motion(bvh_writer *writer) {
    lmb_buffer *out = &writer->out;
    lmb_buffer_format(out, "MOTION\nFrames: %d\nFrame Time: ", writer->frame_count);
    lmb_buffer_float(out, (float)writer->frame_seconds);
    for (int frame = 0; frame < writer->frame_count && !out->failed; frame++) {
        pose_frame(writer, frame);
        for (int i = 0; i < writer->joint_count; i++) {
            bvh_joint *joint = &writer->joints[i];
            if (joint->is_end_site) {
                continue;
            }
            lmb_buffer_text(out, i == 0 ? "\n" : " ");
            if (joint->has_position) {
                write_vector(out, joint->translation, " ");
            }
            joint->degrees = euler_angles(joint->rotation, joint->degrees);
            write_vector(out, joint->degrees, "");
        }
    }
    lmb_buffer_text(out, "\n");
}

/* The last frame is the clip's end, so the rate gives a little if the length is between frames. */
static bool choose_frames(bvh_writer *writer) {
    const lmb_source *source = writer->source;
    writer->clip = source->clip_count > 0 ? &source->clips[source->first_added_clip] : NULL;
    const double rate =
        (double)(writer->clip ? lmb_clip_sample_rate(writer->clip) : LMB_USUAL_FRAME_RATE);
    const double seconds = writer->clip ? (double)writer->clip->seconds : 0;
    const double steps = ceil(seconds * rate - 0.01);
    if ((steps + 1) * writer->joint_count * 6 * NUMBER_BYTES > (double)LMB_MAX_FILE_BYTES) {
        return lmb_source_fail(source, LMB_ERROR_LIMIT, "as BVH, it could pass the limit of %zu MB",
                               LMB_MAX_FILE_BYTES >> 20);
    }
    writer->frame_count = (int)steps + 1;
    writer->frame_seconds =
        steps > 0 && fabs(seconds * rate - steps) > 0.01 ? seconds / steps : 1 / rate;
    return true;
}

static void warn_of_losses(const bvh_writer *writer) {
    const lmb_source *source = writer->source;
    if (writer->clip && source->clip_count - source->first_added_clip > 1) {
        lmb_source_warn(source, "feature-not-written",
                        "a BVH file holds one clip, so only \"%s\" is written", writer->clip->name);
    }
    bool has_morphs = false;
    for (int i = 0; writer->clip && i < writer->clip->track_count; i++) {
        has_morphs |= writer->clip->tracks[i].curve.channel == LMB_CHANNEL_MORPH_WEIGHT;
    }
    if (writer->has_scale || has_morphs) {
        lmb_source_warn(source, "feature-not-written",
                        "BVH has no place for the clip's %s, so only its joints' places and "
                        "rotations are written",
                        has_morphs ? "morphs" : "changes of scale");
    }
    if (writer->has_renamed) {
        lmb_source_warn(source, "name-changed",
                        "spaces and braces in the names of joints are written as underscores");
    }
}

static bool write_text(bvh_writer *writer, lmb_arena *scratch) {
    const int count = writer->source->joint_count;
    int *numbers = LMB_NEW(scratch, int, count);
    writer->joints = LMB_NEW(scratch, bvh_joint, count + 1);
    writer->locals = LMB_NEW(scratch, lmb_transform, count);
    writer->model_from_joint = LMB_NEW(scratch, lmb_matrix, count);
    if (!numbers || !writer->joints || !writer->locals || !writer->model_from_joint) {
        return false;
    }
    choose_joints(writer, numbers);
    if (!choose_frames(writer)) {
        return false;
    }
    choose_channels(writer, measure_rest(writer));
    write_hierarchy(writer);
    write_motion(writer);
    return !writer->out.failed ||
           lmb_source_fail(writer->source, LMB_ERROR_MEMORY, "out of memory");
}

bool lmb_write_bvh(const lmb_source *source, const char *path) {
    lmb_arena scratch = lmb_arena_like(&source->arena);
    bvh_writer writer = {.source = source, .out = {.allocator = source->arena.allocator}};
    const bool is_written =
        write_text(&writer, &scratch) &&
        lmb_write_file(path, lmb_buffer_bytes(&writer.out), source->arena.error);
    if (is_written) {
        warn_of_losses(&writer);
    }
    lmb_buffer_release(&writer.out);
    lmb_arena_release(&scratch);
    return is_written;
}
