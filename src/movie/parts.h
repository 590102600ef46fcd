/* The inside of a movie, and what the steps that read and play it share. Each file uses only those
 * before it:
 *
 *   sharing  route, types, grammar, recording, synthesis, lettering, built_in_props, assets,
 *            reading, images, tree, parts, names, cues
 *   playing  role_state, animate, prop_state, targets, looks, reach, replay, perform,
 *            mixer, overlay
 *   reading  role_clips, marks, actions, route_file, schedule, models, props, cast, acting,
 *            handling, titles, soundtrack, cameras, stage, scenery, project
 *   asking   stamp, movie
 *
 * A step of the reading that fails has said why. */
#ifndef LMB_MOVIE_PARTS_H
#define LMB_MOVIE_PARTS_H

#include "base/table.h"
#include "limber/blend.h"
#include "limber/springs.h"
#include "movie/assets.h"
#include "movie/reading.h"

/* A point, or whoever has a name. */
typedef struct lmb_target {
    int role, joint, prop; /* each is -1 if it is not one */
    lmb_vec3 point;
} lmb_target;

static inline lmb_target lmb_point_target(lmb_vec3 point) {
    return (lmb_target){-1, -1, -1, point};
}

typedef struct lmb_cue {
    const char *name;
    const lmb_xml_element *element;
    int role; /* that it is in, or -1 */
    double seconds;
    bool is_known;
} lmb_cue;

/* ---- Roles ---- */

/* When a clip's feet count as planted. */
typedef enum lmb_foot_lock {
    LMB_FOOT_LOCK_NEVER,
    LMB_FOOT_LOCK_IN_CONTACTS,
    LMB_FOOT_LOCK_ALWAYS /* a stance, which stands in for an idle clip */
} lmb_foot_lock;

typedef struct lmb_action {
    lmb_action_info info;

    /* The heading goes from `heading_radians` to the route's own, or round by `turn_radians`. */
    float heading_radians, turn_radians, turn_seconds;

    /* The time in the clip's part runs from `clip_start`, and holds at `clip_end`. */
    const lmb_gait *gait; /* NULL for the rest pose */
    double clip_start, clip_end;
    lmb_foot_lock foot_lock;
    bool is_stride;       /* its clip is that of a move */
    float facing_radians; /* the direction in the model that is turned to the heading */
    float fade_seconds;
    int opener; /* the action that started this clip, which later ones may carry on without a fade
                 */
} lmb_action;

/* Each of the next four has the time of its mark, and a role's lists of them are in that order. */
typedef struct lmb_look {
    double start_seconds;
    bool is_ahead; /* it ends the look before, and has no target */
    lmb_target target;
    int joint;
    lmb_vec3 axis; /* the joint's own front */
} lmb_look;

typedef struct lmb_gesture {
    double start_seconds, seconds;
    const lmb_gait *gait;
    double clip_from, clip_to, clip_rate;
    const lmb_mask *mask;
    float weight, fade_seconds;
} lmb_gesture;

typedef struct lmb_morph_key {
    double start_seconds;
    int morph;
    float weight, seconds;
} lmb_morph_key;

typedef struct lmb_showing {
    double start_seconds;
    int mesh; /* -1 for the whole */
    bool is_hidden;
} lmb_showing;

typedef struct lmb_visibility {
    lmb_showing *showings;
    int count;
    bool *hidden_meshes; /* NULL unless one of them is of a mesh */
} lmb_visibility;

/* A hand goes out to a point, is there at `peak_seconds`, and comes back. */
typedef struct lmb_reach {
    double start_seconds, peak_seconds, end_seconds;
    int side;        /* 0 for the left hand, and 1 for the right */
    lmb_vec3 target; /* for the palm, in the world */
    lmb_vec3 axis;   /* for the thumb's side of the fist to face; zeros leave the wrist alone */
    float effort;    /* of the body's leaning and crouching, from 0 to 1 */
} lmb_reach;

/* A hand is closed round a prop. */
typedef struct lmb_grasp {
    double start_seconds, end_seconds;
    int side;
} lmb_grasp;

/* One of a crowd, who takes the crowd's route from a place and at a time of its own. */
typedef struct lmb_extra {
    lmb_vec3 offset;
    float delay_seconds;
    float phase; /* the share of a cycle by which its loops are ahead */
} lmb_extra;

typedef struct lmb_role {
    lmb_role_info info;
    lmb_asset *asset;
    int *clips; /* the asset's numbers for those that are this role's */
    float scale, facing_radians;
    lmb_vec3 tint;
    const lmb_gait *idle, *walk; /* NULL if it has none */
    lmb_action *actions;         /* after those that are counted comes an endless wait */
    lmb_visibility visibility;
    lmb_box formation; /* holds the extras' offsets */

    /* For a crowd. */
    lmb_extra *extras;
    lmb_crowd_member *members;
    const lmb_bake *bake;

    /* For a single figure. */
    lmb_look *looks;
    lmb_gesture *gestures;
    lmb_morph_key *morph_keys;
    lmb_reach *reaches;
    lmb_grasp *grasps;
    int look_count, gesture_count, morph_key_count, reach_count, grasp_count;
    lmb_mask **masks; /* for each joint that a gesture starts from; NULL with no gestures */
    lmb_springs *springs;
    struct lmb_replay *replay;  /* NULL if nothing of it depends on what came before */
    lmb_pose *pose, *next_pose; /* the second is for a replay */
    lmb_pose *probe, *scratch;  /* for finding a joint at another time, and for the evaluator */
    lmb_matrix *joints;
    int figure;
} lmb_role;

/* ---- Props ---- */

typedef struct lmb_prop_key {
    double seconds;
    lmb_vec3 position, angles, scale; /* heading, pitch and roll, in radians */
} lmb_prop_key;

typedef enum lmb_prop_phase_kind {
    LMB_PROP_SCRIPTED, /* where its own element has it */
    LMB_PROP_TAKEN,
    LMB_PROP_PUT,
    LMB_PROP_THROWN
} lmb_prop_phase_kind;

/* What becomes of a prop, from one handling to the next. It goes from `from` to `to` in `seconds`,
 * which for one that is put down are those before the start. */
typedef struct lmb_prop_phase {
    lmb_prop_phase_kind kind;
    double start_seconds;
    int role, joint;        /* that carries it, or -1 */
    lmb_transform from, to; /* in the joint's socket, or else in the world */
    float seconds;
    int spins; /* in flight */
} lmb_prop_phase;

typedef struct lmb_prop {
    lmb_prop_info info;
    lmb_asset *asset;
    lmb_vec3 tint;
    lmb_vec3 grip; /* in the model */
    lmb_prop_key *keys;
    lmb_prop_phase *phases; /* at least one */
    int key_count, phase_count;
    lmb_visibility visibility;
} lmb_prop;

/* ---- Sound and titles ---- */

typedef struct lmb_sound {
    const lmb_mark_info *mark;
    const lmb_recording *recording;
    int64_t from;    /* the recording's first sample that is played */
    int64_t *starts; /* of each time that it plays, in samples and in order */
    int start_count;
    int64_t length; /* of each */
    float volume;
    lmb_fades fades; /* of the mark's whole span */
} lmb_sound;

/* A title, a subtitle or a fade. */
typedef struct lmb_overlay {
    const lmb_mark_info *mark;
    lmb_vec3 color; /* in sRGB */
    lmb_fades fades;
    bool fades_in; /* of a fade: the picture comes out of the colour */
    int font;      /* the rest are of text */
    float size;    /* as a share of the picture's height */
    float place;   /* from 0 at the top to 1 at the bottom */
} lmb_overlay;

/* ---- Cameras and scenery ---- */

typedef struct lmb_camera_key {
    double seconds; /* from the start of the shot */
    lmb_vec3 eye;
    lmb_target target;
    float fov_radians;
} lmb_camera_key;

typedef struct lmb_shot {
    lmb_shot_info info;
    /* One for a camera that stands, and none for one that circles or follows. */
    lmb_camera_key *keys;
    int key_count;
    lmb_target subject, focus;
    bool has_focus;
    float azimuth_radians, pitch_radians, distance, radians_per_second, fov_radians;
    float aperture_metres;
} lmb_shot;

/* Where a light or the source of particles is. */
typedef struct lmb_mount {
    int role, joint; /* the role is -1 for a place in the world */
    lmb_vec3 offset;
} lmb_mount;

typedef struct lmb_scenery {
    lmb_point_light lamps[LMB_MAX_POINT_LIGHTS];
    lmb_mount lamp_mounts[LMB_MAX_POINT_LIGHTS];
    int lamp_count;
    lmb_emitter *emitters;
    lmb_mount *emitter_mounts;
    int emitter_count;
    lmb_tree *trees;
    int tree_count;
    lmb_mirror *mirrors;
    int mirror_count;
} lmb_scenery;

struct lmb_movie {
    lmb_movie_info info;
    lmb_arena arena;
    lmb_model_cache *cache, *own_cache;
    lmb_role *roles;
    lmb_prop *props;
    lmb_shot *shots;
    lmb_mark_info *marks;
    lmb_cue *cues;
    lmb_sound *sounds;
    lmb_overlay *overlays;
    int cue_count, sound_count, overlay_count;
    lmb_table cue_names;
    struct lmb_lettering *lettering; /* NULL if it has no text */
    lmb_stage stage;
    lmb_finish finish;
    bool has_finish;
    lmb_scenery scenery;
    uint64_t stage_hash; /* see lmb_stamp_stage() */

    /* While loading. */
    const lmb_movie_desc *desc;
    const char **warnings;
    lmb_table warned, names;
    int placed_warning_count, step_count, extra_count;
    double last_seconds; /* at which a title, a fade, a gesture or a prop is still changing */

    /* The scene that was last asked for. */
    lmb_figure *figures;
    lmb_crowd *crowds;
    lmb_point_light lights[LMB_MAX_POINT_LIGHTS];
    lmb_emitter *emitters;
    int figure_count, crowd_count, light_count, emitter_count;
};

/* Keeps a warning, once. The second starts it with a place in the text. */
void lmb_movie_warn(lmb_movie *movie, const char *format, ...) LMB_PRINTF(2, 3);
void lmb_warn_at(lmb_movie *movie, const lmb_reading *reading, size_t offset, const char *format,
                 ...) LMB_PRINTF(4, 5);

/* Counts towards LMB_MAX_STEPS, and refuses what goes past it. */
bool lmb_take_steps(lmb_movie *movie, const lmb_reading *reading, size_t offset, int count);

/* Adds an item to an array that has grown in no other way. False if memory runs out. */
#define LMB_APPEND(arena, items, count, item)                                                      \
    (((items) = lmb_grow_or_empty((arena), (items), &(count), sizeof *(items))) != NULL &&         \
     ((items)[(count)++] = (item), true))
void *lmb_grow_or_empty(lmb_arena *arena, void *items, int *count, size_t item_size);

/* A script's heights are above the terrain. */
static inline lmb_vec3 lmb_on_ground(const lmb_movie *movie, lmb_vec3 point) {
    point.y += lmb_terrain_height(&movie->stage.terrain, point.x, point.z);
    return point;
}

/* Of the slope across that radius. The terrain's own normals are smoothed, for shading. */
lmb_vec3 lmb_ground_normal(const lmb_movie *movie, lmb_vec3 point, float radius);

static inline lmb_quat lmb_quat_about_y(float radians) {
    return lmb_quat_from_axis_angle((lmb_vec3){0, 1, 0}, radians);
}

/* Of items in order of time, the last that has started, or else the first. `first_start` is the
 * first item's time. */
static inline int lmb_last_started(const double *first_start, size_t item_size, int count,
                                   double seconds) {
    int low = 0;
    int high = count;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        const void *start = (const char *)first_start + (size_t)middle * item_size;
        *(*(const double *)start <= seconds ? &low : &high) = middle;
    }
    return low;
}

/* How far through a stretch of time that is, from 0 to 1. One of no length is over at its start. */
static inline float lmb_share_of(double seconds, double length) {
    return length > 0 ? (float)fmin(fmax(seconds / length, 0), 1) : seconds >= 0 ? 1.0F : 0.0F;
}

static inline float lmb_eased_share_of(double seconds, double length) {
    return lmb_ease(LMB_EASE_SMOOTH, lmb_share_of(seconds, length));
}

/* The share that a mark's fades leave of it at that time; 0 outside its span. */
static inline float lmb_faded(const lmb_mark_info *mark, lmb_fades fades, double seconds) {
    const double elapsed = seconds - mark->start_seconds;
    return elapsed < mark->seconds
               ? lmb_share_of(elapsed, (double)fades.in_seconds) *
                     lmb_share_of(mark->seconds - elapsed, (double)fades.out_seconds)
               : 0;
}

#endif
