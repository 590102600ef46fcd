#include "options.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_SIDE = 8192,
    MAX_SECONDS = 36000
};

const char usage[] =
    "usage: limber-d3d11 MODEL.limber [--clip C] [--time T] [--size WxH] [--crowd N]\n"
    "                    [--bones] [--wireframe] [-o FRAME.bmp]\n"
    "\n"
    "With -o, it writes one frame and exits. In the window:\n"
    "  Left, Right  fade to another clip    Up, Down  speed        Space  pause\n"
    "  B  bones     W  wireframe    C  crowd    A, D  turn the camera    Esc  quit\n";

/* The whole number that `text` spells up to the character `after`, or else -1. */
static int read_count(const char *text, char after, const char **rest) {
    char *end = NULL;
    const long long value = strtoll(text, &end, 10);
    *rest = end;
    return text[0] >= '0' && text[0] <= '9' && *end == after && value <= INT_MAX ? (int)value : -1;
}

static int parse_count(const char *text) {
    const char *rest = NULL;
    return read_count(text, '\0', &rest);
}

static bool parse_size(options *o, const char *text) {
    const char *rest = NULL;
    o->width = read_count(text, 'x', &rest);
    o->height = o->width > 0 ? parse_count(rest + 1) : -1;
    return o->height > 0 && o->width <= MAX_SIDE && o->height <= MAX_SIDE;
}

static bool parse_time(options *o, const char *text) {
    char *end = NULL;
    o->seconds = strtof(text, &end);
    return end != text && *end == '\0' && o->seconds >= 0 && o->seconds <= MAX_SECONDS;
}

static bool refuse(const char *problem, int limit) {
    fprintf(stderr, "limber-d3d11: %s %d\n", problem, limit);
    return false;
}

static bool parse_valued(options *o, const char *name, const char *value) {
    if (value && strcmp(name, "-o") == 0) {
        o->frame_path = value;
    } else if (value && strcmp(name, "--clip") == 0) {
        o->clip = value;
    } else if (value && strcmp(name, "--time") == 0) {
        return parse_time(o, value) || refuse("--time takes seconds, from 0 to", MAX_SECONDS);
    } else if (value && strcmp(name, "--size") == 0) {
        return parse_size(o, value) || refuse("--size takes WxH, each from 1 to", MAX_SIDE);
    } else if (value && strcmp(name, "--crowd") == 0) {
        o->has_crowd = true;
        o->crowd_count = parse_count(value);
        return (o->crowd_count >= 1 && o->crowd_count <= SHOW_MAX_CROWD) ||
               refuse("--crowd takes a whole number from 1 to", SHOW_MAX_CROWD);
    } else {
        fprintf(stderr, "limber-d3d11: an option is unknown, or lacks its value\n%s", usage);
        return false;
    }
    return true;
}

bool parse_options(options *o, int argc, char **argv) {
    *o = (options){.width = 960, .height = 540, .crowd_count = 100};
    int path_count = 0;
    for (int i = 1; i < argc; i++) {
        const char *word = argv[i];
        if (strcmp(word, "--bones") == 0) {
            o->has_bones = true;
        } else if (strcmp(word, "--wireframe") == 0) {
            o->has_wireframe = true;
        } else if (strcmp(word, "--help") == 0) {
            o->wants_help = true;
        } else if (word[0] != '-') {
            o->model_path = word;
            path_count++;
        } else if (!parse_valued(o, word, argv[++i])) {
            return false;
        }
    }
    if (path_count != 1 && !o->wants_help) {
        fputs(usage, stderr);
        return false;
    }
    return true;
}

/* By name, or else by index. */
static int find_clip(const show *s, const char *name) {
    for (int i = 0; i < s->info.clip_count; i++) {
        if (strcmp(lmb_clip_describe(lmb_model_clip(s->model, i)).name, name) == 0) {
            return i;
        }
    }
    const int index = parse_count(name);
    return index < s->info.clip_count ? index : -1;
}

bool set_up_show(show *s, const options *o, lmb_error *error) {
    if (!show_open(s, o->model_path, o->crowd_count, error)) {
        return false;
    }
    const int clip = o->clip ? find_clip(s, o->clip) : 0;
    if (clip < 0) {
        *error = (lmb_error){LMB_ERROR_ARGUMENT, "--clip: the model has no such clip"};
        return false;
    }
    show_play(s, clip, 0);
    s->has_bones = o->has_bones;
    s->has_wireframe = o->has_wireframe;
    if (!show_crowd(s, o->has_crowd, error)) {
        return false;
    }
    show_skip(s, o->seconds);
    return true;
}
