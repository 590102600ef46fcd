#include "formats/bvh/read.h"

#include "base/assert.h"
#include "base/limits.h"
#include "base/maths.h"
#include "base/path.h"
#include "base/progress.h"
#include "formats/bvh/euler.h"
#include "formats/scanner.h"
#include "source/evaluate.h"

#include <string.h>

enum {
    MAX_JOINT_CHANNELS = 16,
    JOINT_TRACKS = 3, /* translation, rotation and scale, as lmb_channel counts them */
    GUESSED_FRAME_RATE = 30
};

/* One column of the motion. */
typedef struct channel {
    lmb_channel drives;
    int axis;
} channel;

/* Many columns never change, so a track is one key until a frame differs from the first. */
typedef struct track {
    float first[4];
    float *values; /* a key for each frame, or NULL */
} track;

typedef struct joint_motion {
    int channel_count;
    channel channels[MAX_JOINT_CHANNELS];
    track tracks[JOINT_TRACKS];
    bool is_end_site;
} joint_motion;

typedef struct bvh_reader {
    lmb_source *source;
    lmb_arena *scratch;
    lmb_scanner scanner;
    joint_motion *joints; /* as the source's */
    int column_count, frame_count;
    int64_t key_count;
} bvh_reader;

/* ---- The hierarchy ---- */

static bool is_blank(char letter) {
    return letter == ' ' || letter == '\t';
}

/* Passes `label` if it is next, in any letter case and with any blanks inside or none:
 * "frametime:" is also "Frame Time :", and needs no space after it. */
static bool accept_label(lmb_scanner *scanner, const char *label) {
    const char *at = lmb_scan_peek(scanner).data;
    for (; *label && at < scanner->end && !scanner->failed; at++) {
        if (lmb_lower(*at) == *label) {
            label++;
        } else if (!is_blank(*at)) {
            return false;
        }
    }
    scanner->at = *label ? scanner->at : at;
    return !*label;
}

static void expect_label(lmb_scanner *scanner, const char *label, const char *as_usually_written) {
    if (!accept_label(scanner, label)) {
        lmb_scan_unexpected(scanner, lmb_scan_peek(scanner), as_usually_written);
    }
}

/* A name may hold spaces. It ends with its line, or at a brace that is not inside a word. */
static lmb_text scan_name(lmb_scanner *scanner) {
    const char *start = lmb_scan_peek(scanner).data;
    const char *stop = start;
    for (const char *at = start; at < scanner->end && *at != '\n' && *at != '\r'; at++) {
        const bool is_in_word =
            at == stop && at > start && at + 1 < scanner->end && (uint8_t)at[1] > ' ';
        if (*at == '{' && !is_in_word) {
            break;
        }
        stop = (uint8_t)*at > ' ' ? at + 1 : stop;
    }
    scanner->at = stop;
    return (lmb_text){start, (size_t)(stop - start)};
}

static const char *name_end_site(lmb_source *source, int parent) {
    const char *parent_name = source->joints[parent].name;
    const size_t prefix = sizeof LMB_BVH_END_SITE_PREFIX - 1;
    const size_t size = strlen(parent_name) + 1;
    char *name = LMB_NEW(&source->arena, char, prefix + size);
    if (name) {
        memcpy(name, LMB_BVH_END_SITE_PREFIX, prefix);
        memcpy(name + prefix, parent_name, size);
    }
    return name;
}

/* Reads from after the keyword to after the opening brace. */
static bool open_joint(bvh_reader *bvh, int parent, bool is_end_site) {
    lmb_source *source = bvh->source;
    const int index = source->joint_count;
    const lmb_text name = scan_name(&bvh->scanner);
    lmb_scan_expect(&bvh->scanner, "{");
    if (bvh->scanner.failed) {
        return false;
    }
    lmb_source_joint *joint = lmb_source_add_joint(
        source, is_end_site ? name_end_site(source, parent)
                            : lmb_arena_string(&source->arena, name.data, name.length));
    bvh->joints =
        joint ? lmb_arena_grow(bvh->scratch, bvh->joints, index, sizeof *bvh->joints) : NULL;
    if (!bvh->joints) {
        return false;
    }
    joint->parent = parent;
    bvh->joints[index].is_end_site = is_end_site;
    return true;
}

static channel scan_channel(lmb_scanner *scanner) {
    static const char *const kinds[JOINT_TRACKS] = {"position", "rotation", "scale"};
    const lmb_text word = lmb_scan_word(scanner);
    const int axis = word.length > 0 ? lmb_lower(word.data[0]) - 'x' : -1;
    for (int i = 0; i < JOINT_TRACKS && axis >= 0 && axis < 3; i++) {
        if (lmb_text_is((lmb_text){word.data + 1, word.length - 1}, kinds[i])) {
            return (channel){(lmb_channel)i, axis};
        }
    }
    lmb_scan_unexpected(scanner, word, "a channel such as Xposition, Yrotation or Zscale");
    return (channel){0};
}

static void read_channels(bvh_reader *bvh, joint_motion *joint) {
    lmb_scanner *scanner = &bvh->scanner;
    const float count = lmb_scan_float(scanner); /* some programs write "3.000000" */
    if (count < 0 || count != floorf(count)) {
        lmb_scan_set_error(scanner, LMB_ERROR_DAMAGED, "the count of channels is not a count");
    } else if (count > (float)(MAX_JOINT_CHANNELS - joint->channel_count)) {
        lmb_scan_set_error(scanner, LMB_ERROR_LIMIT,
                           "a joint has more than the limit of %d channels", MAX_JOINT_CHANNELS);
    }
    for (int i = 0; !scanner->failed && i < (int)count; i++) {
        joint->channels[joint->channel_count++] = scan_channel(scanner);
        bvh->column_count++;
    }
}

/* Reads one ROOT. It follows the parents rather than recursing, since a chain can be any depth. */
static bool read_tree(bvh_reader *bvh) {
    lmb_scanner *scanner = &bvh->scanner;
    lmb_source *source = bvh->source;
    if (!open_joint(bvh, -1, false)) {
        return false;
    }
    for (int open = source->joint_count - 1; open >= 0 && !scanner->failed;) {
        const bool can_branch = !bvh->joints[open].is_end_site;
        const bool at_end_site = can_branch && accept_label(scanner, "endsite");
        if (at_end_site || (can_branch && lmb_scan_accept(scanner, "JOINT"))) {
            if (!open_joint(bvh, open, at_end_site)) {
                return false;
            }
            open = source->joint_count - 1;
        } else if (lmb_scan_accept(scanner, "OFFSET")) {
            source->joints[open].rest.translation = lmb_scan_vec3(scanner);
        } else if (lmb_scan_accept(scanner, "CHANNELS")) {
            read_channels(bvh, &bvh->joints[open]);
        } else if (lmb_scan_accept(scanner, "}")) {
            open = source->joints[open].parent;
        } else {
            lmb_scan_unexpected(scanner, lmb_scan_peek(scanner),
                                can_branch ? "OFFSET, CHANNELS, JOINT, End Site or }"
                                           : "OFFSET or }");
        }
    }
    return !scanner->failed;
}

static bool read_hierarchy(bvh_reader *bvh) {
    lmb_scan_expect(&bvh->scanner, "HIERARCHY");
    lmb_scan_expect(&bvh->scanner, "ROOT");
    bool is_read = read_tree(bvh);
    while (is_read && lmb_scan_accept(&bvh->scanner, "ROOT")) {
        is_read = read_tree(bvh);
    }
    return is_read;
}

/* ---- Counting the frames ---- */

/* The lines of the motion that are not blank. */
typedef struct line_census {
    int64_t numbers;
    int whole_rows, other_lines;
    int first_line, last_line, first_other_line, first_other_numbers;
} line_census;

static line_census count_lines(lmb_scanner scanner, int column_count) {
    line_census census = {0};
    do {
        const int numbers = lmb_scan_skip_words(&scanner);
        if (numbers == 0) {
            continue;
        }
        census.first_line = census.numbers == 0 ? scanner.line : census.first_line;
        census.numbers += numbers;
        census.last_line = scanner.line;
        if (numbers == column_count) {
            census.whole_rows++;
        } else if (census.other_lines++ == 0) {
            census.first_other_line = scanner.line;
            census.first_other_numbers = numbers;
        }
    } while (lmb_scan_next_line(&scanner));
    return census;
}

/* A frame is a line. Rows that are wrapped or run together are taken only if their numbers come to
 * exactly what the header says, since one number astray would shift all that follow. */
static bool count_frames(bvh_reader *bvh, int stated) {
    const line_census census = count_lines(bvh->scanner, bvh->column_count);
    const bool is_free_form =
        census.first_other_line == census.first_line && census.other_lines >= census.whole_rows;
    if (is_free_form && census.numbers == (int64_t)stated * bvh->column_count) {
        bvh->frame_count = bvh->column_count > 0 ? stated : 0;
        return true;
    }
    if (census.other_lines > 0) {
        const bool is_cut_off = census.first_other_line == census.last_line &&
                                census.first_other_numbers < bvh->column_count;
        bvh->scanner.line = census.first_other_line;
        return lmb_scan_fail(&bvh->scanner, "%sthe row has %d numbers, for %d channels",
                             is_cut_off ? "the file is cut off: " : "", census.first_other_numbers,
                             bvh->column_count);
    }
    if (census.whole_rows == 0) {
        return lmb_scan_fail(&bvh->scanner, "the file is cut off before its first frame");
    }
    if (census.whole_rows != stated) {
        lmb_source_warn(bvh->source, "frame-count-wrong",
                        "\"Frames:\" says %d, but there are %d rows, which all play", stated,
                        census.whole_rows);
    }
    bvh->frame_count = census.whole_rows;
    return true;
}

/* ---- The motion ---- */

/* The rotations multiply in the order of their channels, so each is about an axis that those before
 * it have turned (intrinsic Euler angles). A position channel stands in for that part of the
 * offset. `rows` has the rest value, and gets that of each frame. */
static void apply_columns(const joint_motion *joint, const lmb_row *columns, lmb_channel drives,
                          lmb_row rows[4]) {
    for (int i = 0; i < joint->channel_count; i++) {
        const channel column = joint->channels[i];
        if (column.drives == drives && drives == LMB_CHANNEL_ROTATION) {
            lmb_rotate_rows_about(rows, column.axis, &columns[i]);
        } else if (column.drives == drives) {
            rows[column.axis] = columns[i];
        }
    }
}

static bool differs(const track *keys, const lmb_row *rows, int width, int count) {
    int is_different = 0;
    for (int i = 0; i < width; i++) {
        for (int lane = 0; lane < count; lane++) {
            is_different |= rows[i].lanes[lane] != keys->first[i];
        }
    }
    return is_different;
}

/* Gives the track a key for each frame. Those before `frame` are all the first. */
static bool start_moving(bvh_reader *bvh, track *keys, size_t width, int frame) {
    bvh->key_count += bvh->frame_count;
    if (bvh->key_count > LMB_MAX_KEYS) {
        return lmb_source_fail(bvh->source, LMB_ERROR_LIMIT, "has more than the limit of %d keys",
                               LMB_MAX_KEYS);
    }
    const size_t size = width * sizeof *keys->values;
    keys->values = lmb_arena_allocate_block(&bvh->source->arena, (size_t)bvh->frame_count * size);
    for (size_t i = 0; keys->values && i < (size_t)frame; i++) {
        memcpy(keys->values + i * width, keys->first, size);
    }
    return keys->values != NULL;
}

static bool set_keys(bvh_reader *bvh, track *keys, const lmb_row *rows, int width, int frame,
                     int count) {
    LMB_ASSERT(frame + count <= bvh->frame_count);
    for (int i = 0; frame == 0 && i < width; i++) {
        keys->first[i] = rows[i].lanes[0];
    }
    if (!keys->values && differs(keys, rows, width, count) &&
        !start_moving(bvh, keys, (size_t)width, frame)) {
        return false;
    }
    if (keys->values && width == 4 &&
        count == LMB_ROW_LANES) { /* the usual case, which vectorises */
        float *restrict values = keys->values + (size_t)frame * 4;
        LMB_FOR_EACH_LANE (lane) {
            for (int i = 0; i < 4; i++) {
                values[4 * lane + i] = rows[i].lanes[lane];
            }
        }
        return true;
    }
    for (int i = 0; keys->values && i < width; i++) {
        float *values = keys->values + (size_t)frame * (size_t)width + i;
        for (int lane = 0; lane < count; lane++) {
            values[lane * width] = rows[i].lanes[lane];
        }
    }
    return true;
}

static bool is_driven(const joint_motion *joint, lmb_channel drives) {
    for (int i = 0; i < joint->channel_count; i++) {
        if (joint->channels[i].drives == drives) {
            return true;
        }
    }
    return false;
}

/* `columns` are the joint's own, for `count` frames from `frame` on. */
static bool set_joint_keys(bvh_reader *bvh, int index, const lmb_row *columns, int frame,
                           int count) {
    joint_motion *joint = &bvh->joints[index];
    for (lmb_channel drives = LMB_CHANNEL_TRANSLATION; drives <= LMB_CHANNEL_SCALE; drives++) {
        if (frame > 0 && !is_driven(joint, drives)) {
            continue;
        }
        const float *rest = lmb_transform_channel(&bvh->source->joints[index].rest, drives);
        const int width = lmb_channel_width(drives);
        lmb_row rows[4];
        for (int i = 0; i < width; i++) {
            LMB_FOR_EACH_LANE (lane) {
                rows[i].lanes[lane] = rest[i];
            }
        }
        apply_columns(joint, columns, drives, rows);
        if (!set_keys(bvh, &joint->tracks[drives], rows, width, frame, count)) {
            return false;
        }
    }
    return true;
}

/* Frames are read in blocks, with a row for each column, so that the loops over them vectorise. */
static bool read_frames(bvh_reader *bvh) {
    const size_t size = (size_t)bvh->column_count * sizeof(lmb_row);
    lmb_row *columns = lmb_arena_allocate_block(bvh->scratch, size);
    if (!columns) {
        return false;
    }
    memset(columns, 0, size);
    for (int frame = 0; frame < bvh->frame_count; frame += LMB_ROW_LANES) {
        const int count = lmb_min_int(bvh->frame_count - frame, LMB_ROW_LANES);
        for (int lane = 0; lane < count; lane++) {
            lmb_scan_floats(&bvh->scanner, (float *)columns + lane, LMB_ROW_LANES,
                            bvh->column_count);
        }
        if (bvh->scanner.failed ||
            !lmb_report_share(bvh->scratch, (float)frame / (float)bvh->frame_count)) {
            return false;
        }
        const lmb_row *own = columns;
        for (int i = 0; i < bvh->source->joint_count; own += bvh->joints[i++].channel_count) {
            if (!set_joint_keys(bvh, i, own, frame, count)) {
                return false;
            }
        }
    }
    return true;
}

static bool add_tracks(bvh_reader *bvh, lmb_source_clip *clip, int joint, const float *times) {
    lmb_source *source = bvh->source;
    for (int i = 0; i < JOINT_TRACKS; i++) {
        const track *keys = &bvh->joints[joint].tracks[i];
        const float *values =
            keys->values ? keys->values
                         : lmb_arena_copy(&source->arena, keys->first, 1, sizeof keys->first);
        const lmb_curve curve = {(lmb_channel)i, LMB_INTERPOLATION_LINEAR,
                                 keys->values ? bvh->frame_count : 1, times, values};
        if (!values || !lmb_source_add_track(source, clip, joint, curve)) {
            return false;
        }
    }
    return true;
}

static bool add_clip(bvh_reader *bvh, double frame_seconds) {
    lmb_source *source = bvh->source;
    lmb_source_clip *clip =
        lmb_source_add_clip(source, lmb_path_stem(&source->arena, source->path));
    float *times = clip ? LMB_NEW(&source->arena, float, bvh->frame_count) : NULL;
    if (!times) {
        return false;
    }
    const double rate = 1 / frame_seconds;
    clip->frame_rate = lmb_stated_frame_rate(rate);
    /* By the rate as it is stored: late in a long clip, keys would else fall beside its frames. */
    const double stored_rate = clip->frame_rate > 0 ? (double)clip->frame_rate : rate;
    for (int i = 0; i < bvh->frame_count; i++) {
        times[i] = (float)(i / stored_rate);
    }
    clip->seconds = times[bvh->frame_count - 1];
    for (int i = 0; i < source->joint_count; i++) {
        const joint_motion *joint = &bvh->joints[i];
        if ((!joint->is_end_site || joint->channel_count > 0) && !add_tracks(bvh, clip, i, times)) {
            return false;
        }
    }
    return true;
}

static bool read_motion(bvh_reader *bvh) {
    lmb_scanner *scanner = &bvh->scanner;
    lmb_scan_expect(scanner, "MOTION");
    expect_label(scanner, "frames:", "\"Frames:\"");
    const float stated = lmb_scan_float(scanner);
    if (stated < 0 || stated != floorf(stated)) {
        return lmb_scan_fail(scanner, "\"Frames:\" is not followed by a count");
    }
    expect_label(scanner, "frametime:", "\"Frame Time:\"");
    const double frame_seconds = (double)lmb_scan_float(scanner);
    if (frame_seconds < 0) {
        return lmb_scan_fail(scanner, "the frame time is negative");
    }
    if (scanner->failed || !count_frames(bvh, (int)lmb_min(stated, 1e9F))) {
        return false;
    }
    if (frame_seconds * (bvh->frame_count - 1) > LMB_MAX_CLIP_SECONDS ||
        (int64_t)bvh->frame_count * bvh->source->joint_count > 2 * (int64_t)LMB_MAX_KEYS) {
        return lmb_source_fail(
            bvh->source, LMB_ERROR_LIMIT,
            "its %d frames are over the limit of %d seconds, or of %d frames times joints",
            bvh->frame_count, LMB_MAX_CLIP_SECONDS, 2 * LMB_MAX_KEYS);
    }
    if (frame_seconds == 0 && bvh->frame_count > 1) {
        lmb_source_warn(bvh->source, "frame-rate-guessed",
                        "the frame time is 0, so it plays at %d frames a second",
                        GUESSED_FRAME_RATE);
    }
    return bvh->frame_count == 0 ||
           (read_frames(bvh) &&
            add_clip(bvh, frame_seconds > 0 ? frame_seconds : 1.0 / GUESSED_FRAME_RATE));
}

bool lmb_read_bvh(lmb_reader *reader) {
    bvh_reader bvh = {.source = reader->source, .scratch = reader->scratch};
    const lmb_syntax syntax = {.has_brackets = true, .takes_decimal_commas = true};
    reader->source->is_unitless = true;
    return lmb_scan_start(&bvh.scanner, syntax, reader->source->path, reader->bytes,
                          reader->scratch) &&
           read_hierarchy(&bvh) && read_motion(&bvh);
}
