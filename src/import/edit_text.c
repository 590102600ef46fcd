/* Edits as the command line and recipes spell them. Names of clips may hold any of the separators,
 * as "Armature|Take:1" does, so each value is split where a name that the user makes up, or a
 * number, must end. */
#include "limber/edit.h"

#include "base/lines.h"
#include "base/number.h"
#include "base/spelling.h"
#include "base/text.h"
#include "import/editing.h"
#include "import/selection.h"
#include "source/edit/tracks.h"

#include <string.h>

typedef struct edit_row edit_row;

typedef struct parser {
    lmb_source *source;
    const edit_row *row;
    const char *value; /* as it was given */
    char *text;        /* a copy, to be cut up */
    lmb_arena *scratch;
    lmb_error *error;
} parser;

/* A row has one of the three functions. */
struct edit_row {
    const char *name;
    const char *wanted; /* what its value looks like, or NULL if it has none */
    bool (*parse)(const parser *in);
    bool (*of_name)(lmb_source *source, const char *name, lmb_error *error);
    bool (*of_number)(lmb_source *source, float number, lmb_error *error);
};

static bool refuse(const parser *in) {
    return lmb_fail(in->error, LMB_ERROR_DAMAGED, "%s needs %s, not \"%s\"", in->row->name,
                    in->row->wanted, in->value);
}

/* ---- Pieces ---- */

/* Ends a text at `separator`, and returns what follows; or NULL if that is NULL. */
static char *split_at(char *separator) {
    if (separator) {
        *separator++ = '\0';
    }
    return separator;
}

/* A number, and then just `suffix`. */
static bool read_number(const char *text, const char *suffix, double *number) {
    const char *end = lmb_parse_double(text, text + strlen(text), number);
    return end && strcmp(end, suffix) == 0 && lmb_fits_float(*number);
}

static bool read_factor(const char *text, float *factor) {
    double number = 0;
    const bool is_number = read_number(text, "", &number);
    *factor = is_number ? (float)number : 0;
    return *factor >= LMB_LEAST_FACTOR && *factor <= LMB_MOST_FACTOR;
}

/* Seconds, a frame as "40f", or "end". A clip that is not there is left for the edit to report. */
static bool read_time(const parser *in, const char *clip_name, char *text, float *seconds) {
    const int index = lmb_select_clip(in->source, clip_name);
    const lmb_source_clip *clip = index >= 0 ? &in->source->clips[index] : &(lmb_source_clip){0};
    double number = 0;
    text = lmb_trim(text);
    if (read_number(text, "f", &number)) {
        number = fmin(fmax(number / (double)lmb_clip_frame_rate(clip), -1), (double)FLT_MAX);
    } else if (strcmp(text, "end") == 0) {
        number = (double)clip->seconds;
    } else if (!read_number(text, "", &number)) {
        return refuse(in);
    }
    *seconds = (float)number;
    return true;
}

static bool read_axis(const parser *in, lmb_vec3 *axis) {
    const char *text = lmb_trim(in->text);
    if (strcmp(text, "auto") == 0) {
        *axis = (lmb_vec3){0, 0, 0};
        return true;
    }
    const float sign = *text == '-' ? -1 : 1;
    text += *text == '-' || *text == '+';
    const char letter = lmb_lower(*text);
    *axis =
        (lmb_vec3){letter == 'x' ? sign : 0, letter == 'y' ? sign : 0, letter == 'z' ? sign : 0};
    return (letter >= 'x' && letter <= 'z' && !text[1]) || refuse(in);
}

/* ---- The edits ---- */

static bool parse_cut(const parser *in) {
    char *clip = split_at(strchr(in->text, '='));
    char *to = clip ? split_at(strrchr(clip, ':')) : NULL;
    char *from = to ? split_at(strrchr(clip, ':')) : NULL;
    if (!from || !*lmb_trim(in->text)) {
        return refuse(in);
    }
    clip = lmb_trim(clip);
    float from_seconds = 0;
    float to_seconds = 0;
    return read_time(in, clip, from, &from_seconds) && read_time(in, clip, to, &to_seconds) &&
           lmb_edit_cut(in->source, lmb_trim(in->text), clip, from_seconds, to_seconds, in->error);
}

static bool parse_event(const parser *in) {
    char *clip = split_at(strchr(in->text, '='));
    char *time = clip ? split_at(strrchr(clip, ':')) : NULL;
    if (!time || !*lmb_trim(in->text)) {
        return refuse(in);
    }
    clip = lmb_trim(clip);
    float seconds = 0;
    return read_time(in, clip, time, &seconds) &&
           lmb_edit_event(in->source, lmb_trim(in->text), clip, seconds, in->error);
}

static bool parse_mirror(const parser *in) {
    char *clip = split_at(strchr(in->text, '='));
    return clip && *lmb_trim(in->text)
               ? lmb_edit_mirror(in->source, lmb_trim(in->text), lmb_trim(clip), in->error)
               : refuse(in);
}

static bool parse_rename(const parser *in) {
    char *name = split_at(strrchr(in->text, '='));
    return name && *lmb_trim(name)
               ? lmb_edit_rename(in->source, lmb_trim(in->text), lmb_trim(name), in->error)
               : refuse(in);
}

static bool parse_retime(const parser *in) {
    char *number = split_at(strrchr(in->text, '='));
    float speed = 0;
    return number && read_factor(lmb_trim(number), &speed)
               ? lmb_edit_retime(in->source, lmb_trim(in->text), speed, in->error)
               : refuse(in);
}

/* The length of a list's first item: a clip's whole name, commas and all, or else up to a comma. */
static size_t measure_item(const lmb_source *source, const char *list) {
    size_t longest = strcspn(list, ",");
    for (int i = 0; i < source->clip_count; i++) {
        const size_t length = strlen(source->clips[i].name);
        if (length > longest && strncmp(list, source->clips[i].name, length) == 0 &&
            (list[length] == ',' || !list[length])) {
            longest = length;
        }
    }
    return longest;
}

static bool parse_clips(const parser *in) {
    const char **names = LMB_NEW(in->scratch, const char *, strlen(in->text) + 1);
    int count = 0;
    for (char *item = in->text; names && item;) {
        item += strspn(item, " \t");
        char *end = item + measure_item(in->source, item);
        char *next = split_at(*end ? end : NULL);
        names[count++] = lmb_trim(item);
        if (!*item) {
            return refuse(in);
        }
        item = next;
    }
    return names && lmb_edit_keep_clips(in->source, names, count, in->error);
}

static bool parse_up(const parser *in) {
    lmb_vec3 axis;
    return read_axis(in, &axis) && lmb_edit_up(in->source, axis, in->error);
}

static bool parse_front(const parser *in) {
    lmb_vec3 axis;
    return read_axis(in, &axis) && lmb_edit_front(in->source, axis, in->error);
}

static bool parse_no_meshes(const parser *in) {
    return lmb_edit_no_meshes(in->source, in->error);
}

static bool parse_max_weights(const parser *in) {
    const char *text = lmb_trim(in->text);
    const char *end = text + strlen(text);
    int64_t count = 0;
    return lmb_parse_integer(text, end, &count) == end && count >= 1 && count <= INT32_MAX
               ? lmb_edit_max_weights(in->source, (int)count, NULL, in->error)
               : refuse(in);
}

static bool mark_loop(lmb_source *source, const char *clips, lmb_error *error) {
    return lmb_edit_looping(source, clips, LMB_LOOPING_CYCLE, error);
}

static bool mark_once(lmb_source *source, const char *clips, lmb_error *error) {
    return lmb_edit_looping(source, clips, LMB_LOOPING_ONCE, error);
}

static bool reduce_by_millimetres(lmb_source *source, float millimetres, lmb_error *error) {
    return lmb_edit_reduce(source, lmb_max(millimetres / 1000, LMB_LEAST_FACTOR), error);
}

#define A_CLIP "a clip"
#define AN_AXIS "one of x, y, z, -x, -y, -z and auto"

static const edit_row EDITS[] = {
    {"up", AN_AXIS, .parse = parse_up},
    {"front", AN_AXIS, .parse = parse_front},
    {"cut", "NAME=CLIP:FROM:TO, with times such as 1.5, 40f or end", .parse = parse_cut},
    {"mirror", "NAME=CLIP", .parse = parse_mirror},
    {"recenter", A_CLIP, .of_name = lmb_edit_recenter},
    {"in-place", A_CLIP, .of_name = lmb_edit_in_place},
    {"root-motion", A_CLIP, .of_name = lmb_edit_root_motion},
    {"close-loop", A_CLIP, .of_name = lmb_edit_close_loop},
    {"retime", "CLIP=SPEED, with a speed above 0", .parse = parse_retime},
    {"rename", "OLD=NEW", .parse = parse_rename},
    {"loop", A_CLIP, .of_name = mark_loop},
    {"once", A_CLIP, .of_name = mark_once},
    {"event", "NAME=CLIP:TIME, with a time such as 1.5, 40f or end", .parse = parse_event},
    {"clips", "clips with commas between them", .parse = parse_clips},
    {"drop-clip", A_CLIP, .of_name = lmb_edit_drop_clip},
    {"scale", "a number above 0, such as 0.01", .of_number = lmb_edit_scale},
    {"height", "a height in metres, such as 1.8", .of_number = lmb_edit_height},
    {"drop-mesh", "a mesh", .of_name = lmb_edit_drop_mesh},
    {"drop-joint", "a joint", .of_name = lmb_edit_drop_joint},
    {"no-meshes", NULL, .parse = parse_no_meshes},
    {"max-weights", "a whole number from 1", .parse = parse_max_weights},
    {"resample", "a frame rate, such as 30", .of_number = lmb_edit_resample},
    {"reduce", "a tolerance in millimetres, such as 0.5", .of_number = reduce_by_millimetres},
};

static const edit_row *find_edit(const char *name, lmb_error *error) {
    lmb_suggestion suggestion = {.typed = name};
    for (int i = 0; i < LMB_COUNT_OF(EDITS); i++) {
        if (strcmp(name, EDITS[i].name) == 0) {
            return &EDITS[i];
        }
        lmb_suggest(&suggestion, EDITS[i].name);
    }
    const char *best = suggestion.best;
    lmb_set_error(error, LMB_ERROR_DAMAGED, "there is no edit \"%s\"%s%s%s", name,
                  best ? "; did you mean " : "", best ? best : "", best ? "?" : "");
    return NULL;
}

static bool run(const parser *in) {
    const edit_row *row = in->row;
    if (!row->wanted && *in->value) {
        return lmb_fail(in->error, LMB_ERROR_DAMAGED, "%s takes no value", row->name);
    }
    if (row->of_number) {
        float number = 0;
        return read_factor(lmb_trim(in->text), &number)
                   ? row->of_number(in->source, number, in->error)
                   : refuse(in);
    }
    if (row->of_name) {
        return *in->value ? row->of_name(in->source, in->value, in->error) : refuse(in);
    }
    return row->parse(in);
}

bool lmb_edit_text(lmb_source *source, const char *edit, const char *value, lmb_error *error) {
    const edit_row *row = find_edit(edit ? edit : "", error);
    if (!row || !lmb_handle_begin(source, error)) {
        return false;
    }
    lmb_arena scratch = lmb_arena_like(&source->arena);
    scratch.error = error;
    value = value ? value : "";
    const parser in = {source,   row,  value, lmb_arena_string(&scratch, value, strlen(value)),
                       &scratch, error};
    const bool done = in.text && run(&in);
    lmb_arena_release(&scratch);
    return done;
}
