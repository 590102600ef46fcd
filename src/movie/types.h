/* What is passed to a movie and got back from it, and its limits. movie.h has the calls. */
#ifndef LMB_MOVIE_TYPES_H
#define LMB_MOVIE_TYPES_H

#include "formats/xml.h"
#include "movie/route.h"
#include "scene/scene.h"

enum {
    LMB_MAX_SCRIPT_BYTES = 4 << 20,
    LMB_MAX_IMAGE_FILE_BYTES = 256 << 20, /* and for its pixels, and for a font */
    LMB_MAX_ROLES = 1000,                 /* a crowd counts as one */
    LMB_MAX_PROPS = 10000,
    LMB_MAX_EXTRAS = 100000, /* the members of all crowds */
    LMB_MAX_REPEATS = 10000,
    LMB_MAX_VIA_POINTS = 256, /* of one move */
    LMB_MAX_STEPS = 200000,   /* actions, their points and rounds of repeats, once written out */
    LMB_MAX_MOVIE_SECONDS = 6 * 3600,
    LMB_MAX_SOUND_SECONDS = 2 * 3600, /* of one file */
    LMB_MAX_MOVIE_RATE = 240,
    LMB_MAX_MOVIE_SIDE = 8192,
    LMB_MAX_DISTANCE = 100000,
    LMB_SOUND_RATE = 48000 /* samples a second, of each of two channels */
};

typedef struct lmb_movie lmb_movie;

typedef struct lmb_model_cache lmb_model_cache; /* see movie/assets.h */

typedef struct lmb_movie_desc {
    lmb_bytes text;    /* stands for the file's content, if it has data; it is copied */
    int width, height; /* in place of the script's, which default cameras frame for */
    lmb_model_cache *cache;

    /* Gives what stands for the content of a route file, or no data to have the file read. */
    lmb_bytes (*route_text)(void *context, const char *path);
    void *context;

    const char *only_from; /* as in lmb_import_desc: for the script, and all that it names */
} lmb_movie_desc;

typedef struct lmb_movie_error {
    lmb_error error;      /* its message starts with the file, the line and the column */
    lmb_text_place place; /* in the script itself, even for a fault in a file it names; or zeros */
} lmb_movie_error;

/* ---- What a movie is made of. All of it lives as long as the movie. ---- */

typedef struct lmb_movie_info {
    int width, height;
    double frame_rate, seconds;
    int frame_count; /* frame n shows the time n / frame_rate */
    int role_count, prop_count, shot_count, mark_count;
    bool has_sound, has_overlay;
    lmb_box bounds;              /* of the roles and props, at all times */
    float figure_size;           /* of the largest role, or else prop */
    lmb_text text;               /* the script as UTF-8; for a project, the one it stands for */
    const lmb_xml_element *root; /* whose offsets are into `text` */
    const char *const *warnings;
    int warning_count;
    const char *const *unplaced; /* a project's other models */
    int unplaced_count;
} lmb_movie_info;

typedef struct lmb_role_info {
    const char *name; /* "" if it has none */
    const char *model_name;
    const lmb_model *model;
    const lmb_xml_element *element;
    int member_count; /* 0 unless it is a crowd */
    int clip_count;   /* the model's own, and those of this role's clip files */
    int action_count; /* with repeats written out */
    double seconds;   /* when its last action ends */
} lmb_role_info;

typedef enum lmb_action_kind {
    LMB_ACTION_MOVE,
    LMB_ACTION_TURN,
    LMB_ACTION_PLAY,
    LMB_ACTION_WAIT,
    LMB_ACTION_TAKE,
    LMB_ACTION_PUT,
    LMB_ACTION_THROW
} lmb_action_kind;

typedef struct lmb_action_info {
    lmb_action_kind kind;
    const lmb_xml_element *element; /* the role's own, for an action from a route file */
    const char *clip_name;          /* NULL for the rest pose */
    double start_seconds, seconds;
    lmb_route route;           /* above the terrain; a single point, for an action on the spot */
    double clip_from, clip_to; /* the part of the clip that it plays */
    double clip_rate;          /* of the clip's seconds to the movie's */
} lmb_action_info;

typedef struct lmb_prop_info {
    const char *name, *model_name;
    const lmb_model *model;
    const lmb_xml_element *element;
    int role; /* that carries it, or -1 */
} lmb_prop_info;

typedef struct lmb_shot_info {
    const lmb_xml_element *element; /* NULL for the camera that a script need not name */
    double start_seconds, seconds;
} lmb_shot_info;

typedef enum lmb_mark_kind {
    LMB_MARK_CUE,
    LMB_MARK_SOUND,
    LMB_MARK_TITLE,
    LMB_MARK_SUBTITLE,
    LMB_MARK_FADE,
    LMB_MARK_GESTURE,
    LMB_MARK_MORPH,
    LMB_MARK_LOOK,
    LMB_MARK_SHOW,
    LMB_MARK_HIDE
} lmb_mark_kind;

/* What happens at a time, and holds nothing up. One in a repeat is listed for each round. */
typedef struct lmb_mark_info {
    lmb_mark_kind kind;
    const lmb_xml_element *element;
    int role, prop;    /* that it is in, or -1 */
    const char *label; /* its name, text, file, clip or target; or "" */
    double start_seconds, seconds;
} lmb_mark_info;

#endif
