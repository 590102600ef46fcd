/* One picture while it is being drawn. Figures, bones and crowds each add batches to it, and then
 * every pass draws the batches that ask for it. */
#ifndef LMB_RENDER_FRAME_H
#define LMB_RENDER_FRAME_H

#include "render/paint.h"
#include "render/programs.h"
#include "render/resident.h"
#include "render/target.h"
#include "scene/scene.h"

/* In the order that they are drawn. A batch joins them with |. */
typedef enum lmb_pass {
    LMB_PASS_FADES = 1 << 0,  /* draws nothing, but fills palettes for the others */
    LMB_PASS_CANOPY = 1 << 1, /* the shadows of trees, which would make the others' map coarse */
    LMB_PASS_SHADOW = 1 << 2,
    LMB_PASS_SOLID = 1 << 3,
    LMB_PASS_BLENDED = 1 << 4,
    LMB_PASS_EDGES = 1 << 5,
    LMB_PASS_OVERLAY = 1 << 6 /* hidden by nothing but itself, and in no shadow */
} lmb_pass;

/* How a batch's vertices are skinned. All zeros leaves them rigid. */
typedef struct lmb_batch_skin {
    GLuint influences;
    GLuint palette; /* a buffer texture, or with `bake` its array texture */
    const lmb_bake *bake;
    lmb_skinning method; /* as saved only if the model has dual-quaternion vertices */
    /* For a palette that holds many: the frame's instance that comes first in it, and their size.
     */
    int first_instance, binds_per_instance;
} lmb_batch_skin;

struct lmb_frame;

/* One draw call. */
typedef struct lmb_batch {
    unsigned passes;
    lmb_geometry geometry;
    int first_index, index_count;
    int first_instance, instance_count;
    const lmb_surface *surface;
    lmb_batch_skin skin;
    bool is_mirrored; /* its triangles are clockwise from outside */
    bool is_lines;    /* instead of triangles, in its surface's colour */
    float distance;   /* from the eye, for the blended pass */
    lmb_vec3 center;  /* of a ball around it, by which a lamp can leave it out */
    float radius;     /* 0 if that is not known */

    /* Scenery draws itself, from a `subject` in the frame's arena. Meshes leave both NULL. */
    bool (*draw)(struct lmb_frame *frame, const struct lmb_batch *batch, lmb_pass pass);
    const void *subject;
} lmb_batch;

/* A view, and the distances along it that are drawn. */
typedef struct lmb_lens {
    lmb_view view;
    float nearest, furthest;
    /* From behind a mirror, what is drawn is all that lies beyond its glass instead. */
    lmb_vec3 glass_normal;
    float glass_distance; /* 0 for any other lens */
    lmb_box glass_window; /* around the glass in the picture, from -1 to 1 */
} lmb_lens;

typedef struct lmb_shadow {
    lmb_lens lens;
    GLuint map;
    float blur_metres, widest_blur_metres;
    float distance; /* from the eye; further things cast and catch none */
} lmb_shadow;

typedef struct lmb_frame {
    const lmb_scene *scene;
    int width, height;
    bool is_draft;
    lmb_lens lens; /* its distances are known once all batches are there */
    lmb_shadow shadow;
    lmb_shadow canopy;                           /* has no map if there are no trees */
    GLuint land;                                 /* the terrain's heights and shade, or 0 */
    lmb_point_light lamps[LMB_MAX_POINT_LIGHTS]; /* those that cast shadows come first */
    int lamp_count, shadow_lamp_count;
    GLuint lamp_maps;
    lmb_programs *programs;
    lmb_paintings *paintings;
    lmb_arena arena;     /* its `error` is where every function on a frame reports */
    lmb_objects objects; /* for this frame only */

    lmb_buffer batches;   /* of lmb_batch */
    lmb_buffer instances; /* of lmb_crowd_member, whatever is drawn */
    GLuint instance_buffer;
    lmb_box seen, casting; /* in the world: all that is drawn, and all that casts a shadow */
    lmb_box trees;
    float tallest_caster;
} lmb_frame;

/* ---- Adding to a frame ---- */

/* Fills in `lamps` from the scene. */
void lmb_frame_add_lamps(lmb_frame *frame);

static inline int lmb_frame_instance_count(const lmb_frame *frame) {
    return (int)(frame->instances.size / sizeof(lmb_crowd_member));
}

static inline void lmb_frame_add_batch(lmb_frame *frame, const lmb_batch *batch) {
    if (batch->index_count > 0 && batch->instance_count > 0) {
        lmb_buffer_append(&frame->batches, batch, sizeof *batch);
    }
}

static inline lmb_box lmb_box_grown(lmb_box box, float margin) {
    return (lmb_box){{box.min.x - margin, box.min.y - margin, box.min.z - margin},
                     {box.max.x + margin, box.max.y + margin, box.max.z + margin}};
}

/* The size of a pixel at a distance from the eye. */
static inline float lmb_frame_pixel_metres(const lmb_frame *frame, float distance) {
    return distance * 2 * frame->lens.view.half_size.y / (float)frame->height;
}

/* Makes room in the picture, the shadow map or both, as `passes` need. */
void lmb_frame_include(lmb_frame *frame, lmb_box bounds, unsigned passes);

/* The method for a batch's skin. */
lmb_skinning lmb_batch_skinning(const lmb_model *model, lmb_skinning wanted);

/* ---- Drawing a frame ---- */

/* A face of a lamp's cube is a little over a right angle wide, for filtering at its edges. */
#define LMB_LAMP_FACE_SLOPE 1.03F

/* The distances at which things cast a lamp's shadows. The nearest leaves out a lantern's case. */
lmb_vec2 lmb_lamp_range(const lmb_point_light *lamp);

static inline void lmb_define(lmb_buffer *defines, bool wanted, const char *name) {
    if (wanted) {
        lmb_buffer_format(defines, "#define %s\n", name);
    }
}

/* The macros of skinning.glsl. */
void lmb_define_skin(lmb_buffer *defines, const lmb_batch_skin *skin);

/* Makes a program current, with `defines`, which it releases, and those of the stage. Returns 0 on
 * failure. */
GLuint lmb_frame_use_program(lmb_frame *frame, lmb_program_desc desc, lmb_buffer *defines);

/* Sets the uniforms of stage.glsl. */
void lmb_frame_set_stage(const lmb_frame *frame, GLuint program);

/* Sets `eye` and `clip_from_position`. */
void lmb_set_lens(GLuint program, const lmb_lens *lens);

/* Makes current the program whose stages are all in one file, after stage.glsl, and sets it up for
 * the stage and for the pass's lens. Returns 0 on failure. */
GLuint lmb_frame_use_scenery(lmb_frame *frame, const char *file, lmb_pass pass, bool tessellates);

/* Pixels from `left` up to `right`, and from `bottom` up to `top`. */
typedef struct lmb_area {
    int left, bottom, right, top;
} lmb_area;

/* `seen` holds points as lmb_view_project() gives them. */
lmb_area lmb_frame_area_around(const lmb_frame *frame, lmb_box seen);

#endif
