/* A source is a character in one plain, editable form. Readers make one, writers and the cook take
 * one, and whatever is odd about a format has ended before it: space is right-handed, Y up and in
 * metres, and the top of a texture is at v = 0.
 *
 * All of it lives in the source's arena. Arrays that are `const` may be shared, as between the
 * instances of a mesh, so an edit replaces them rather than writing into them. Names are UTF-8 and
 * never NULL, but may be empty or repeated.
 *
 * What limber does not understand stays in the file that the source came from, its `original`, for
 * the writer of that format to put back. An item's `origin` is its number there, from 1, and 0 for
 * an item that was made since or came from another file. A copy within the source may keep it. */
#ifndef LMB_SOURCE_SOURCE_H
#define LMB_SOURCE_SOURCE_H

#include "base/arena.h"
#include "base/curve.h"
#include "base/error.h"
#include "limber/events.h"
#include "limber/mapping.h"
#include "limber/mesh.h"
#include "model/spring_layout.h"

typedef enum lmb_fixture_kind {
    LMB_FIXTURE_OTHER, /* known only by its name */
    LMB_FIXTURE_CAMERA,
    LMB_FIXTURE_ORTHOGRAPHIC_CAMERA,
    LMB_FIXTURE_POINT_LIGHT,
    LMB_FIXTURE_SUN,
    LMB_FIXTURE_SPOTLIGHT
} lmb_fixture_kind;

/* A camera or a light, which points along its -Z. Those of a glTF file stay in the original. */
typedef struct lmb_source_fixture {
    const char *name;
    lmb_fixture_kind kind;
    lmb_transform place; /* as it was read, before the source's `scaled_by` and `rotated_by` */
    bool moves;          /* by keys or a target of its own, which are not kept */
    float outer_radians,
        inner_radians; /* across a spotlight; the first is also a camera's height */
    float aspect, near_metres, far_metres;
    float height_metres; /* of an orthographic view */
    lmb_vec3 color;
    float intensity;
    const struct lmb_source_fixture *next;
} lmb_source_fixture;

/* What an artist noted on a node: one to three numbers, or else text. */
typedef struct lmb_source_property {
    const char *name, *text;
    int count;
    double numbers[3];
    bool is_boolean;
} lmb_source_property;

typedef struct lmb_source_joint {
    const char *name;
    int parent; /* -1 for a root; in any order until lmb_source_repair() */
    lmb_joint_kind kind;
    bool is_scenery; /* a camera, a light or a target: dropped unless something depends on it */
    lmb_transform rest;
    const char *role; /* that the file declares, as docs/retargeting.md spells it, or NULL */
    lmb_quat
        joint_from_standard; /* its frame (model/body_layout.h), if stated with a role; or 0s */
    int origin;
    int label;                          /* by which springs name it, from 1; or 0 */
    const lmb_source_fixture *fixtures; /* that it carries, or NULL */
    int property_count;
    lmb_source_property *properties;
} lmb_source_joint;

typedef struct lmb_source_morph {
    const char *name;
    float rest_weight;
} lmb_source_morph;

/* How a morph moves one mesh. Only the vertices that move are listed, each once. */
typedef struct lmb_source_shape {
    int morph;
    int count;
    const uint32_t *vertices;
    const lmb_vec3 *positions; /* differences from the mesh, like the two below */
    const lmb_vec3 *normals;   /* or NULL */
    const lmb_vec3 *tangents;  /* or NULL */
} lmb_source_shape;

/* A further set of texture coordinates or colours, which no material uses. One is NULL. */
typedef struct lmb_source_vertex_set {
    const lmb_vec2 *uvs;
    const lmb_vec4 *colors;
} lmb_source_vertex_set;

typedef struct lmb_source_mesh {
    const char *name;
    int joint; /* carries the vertices that have no weights; -1 leaves them where they are */

    int vertex_count;
    const lmb_vec3 *positions;
    const lmb_vec3 *normals;  /* NULL until repaired if the file has none */
    const lmb_vec4 *tangents; /* or NULL; as in glTF: w * cross(normal, tangent) is up the image */
    const lmb_vec2 *uvs;      /* or NULL */
    const lmb_vec4 *colors;   /* or NULL; in linear light */

    int index_count;
    const uint32_t *indices; /* triangles, anticlockwise from outside in the mesh's own space */
    int part_count;
    const lmb_part *parts; /* in order, covering the indices; a material of -1 is the default */

    /* The skin. A rigid mesh has no binds, and NULL in all four arrays. */
    int bind_count;
    const lmb_bind *binds;
    const uint32_t *influence_starts;    /* vertex v has influences [starts[v], starts[v + 1]) */
    const lmb_influence *influences;     /* `bind` counts within this mesh */
    const float *dual_quaternion_shares; /* 0 to 1 for each vertex, or NULL for linear skinning */

    int shape_count;
    const lmb_source_shape *shapes;

    int vertex_set_count;
    const lmb_source_vertex_set *vertex_sets;

    /* Stays while an edit changes only the weights, or all lengths by the source's `scaled_by`. */
    int origin;
} lmb_source_mesh;

/* glTF's metal-roughness model. Colours are in linear light, and numbers multiply their maps. */
typedef struct lmb_source_material {
    const char *name;
    lmb_vec4 color;
    lmb_vec3 emission;
    float roughness, metalness; /* 0 to 1 */
    float normal_scale;         /* of the normal map's red and green */
    float occlusion_strength;   /* from 0, which ignores the map, to 1 */
    lmb_alpha_mode alpha_mode;
    float alpha_cutoff;
    bool double_sided;
    bool is_unlit;

    int color_texture;       /* sRGB; -1 for none, like those below */
    int normal_texture;      /* tangent space, with green up the image */
    int emission_texture;    /* sRGB */
    int metal_rough_texture; /* linear: roughness in green, metalness in blue */
    int occlusion_texture;   /* linear, in red */
    int specular_texture;    /* sRGB: tints what a non-metal reflects */

    /* Grey maps, which older formats keep apart. Decoding packs them into those above. */
    int opacity_texture, roughness_texture, metalness_texture;
    bool has_gloss_map; /* so its `roughness_texture` is white where it is smooth */
} lmb_source_material;

enum {
    LMB_MATERIAL_MAP_COUNT = 9
};

/* A material's textures by number, for what treats them all alike. */
int *lmb_material_map(lmb_source_material *material, int slot);

/* Pixels. The first row is the top of the image. */
typedef struct lmb_source_image {
    lmb_texture_format format;
    int width, height;
    int level_count;    /* mip levels, largest first, with no padding between them */
    const void *pixels; /* NULL until it is decoded */
    size_t size;        /* in bytes, of all levels */
} lmb_source_image;

typedef struct lmb_source_sampler {
    lmb_texture_wrap wrap_u, wrap_v;
    bool pixelated; /* magnify without smoothing */
} lmb_source_sampler;

/* A reader fills in `file`, or `image`, or leaves both empty for a missing texture. */
typedef struct lmb_source_texture {
    const char *name;
    lmb_bytes file; /* as it was saved: PNG, JPEG and so on */
    lmb_source_image image;
    lmb_source_sampler sampler;
    bool is_unreadable; /* decoding has failed, and has said so */
    bool is_grey;       /* its header has been read, and says that it has no colour */
} lmb_source_texture;

typedef struct lmb_source_track {
    int target; /* a joint, or a morph if the curve's channel says so */
    lmb_curve curve;
} lmb_source_track;

typedef struct lmb_source_event {
    const char *name;
    float seconds;
} lmb_source_event;

/* Runs from time 0 to `seconds`. What has no track stays at rest. */
typedef struct lmb_source_clip {
    const char *name;
    float seconds;
    float frame_rate;  /* 0 if the file states none */
    bool between_keys; /* the format specifies what lies between keys, so cooking checks that too */
    bool is_fallback;  /* see source/fallback_clips.h */
    int track_count;
    lmb_source_track *tracks;
    lmb_clip_quality quality; /* as it was retargeted */
    lmb_looping looping;
    int event_count;
    const lmb_source_event *events; /* in order of time, within the clip */
    const char *extras;             /* what else its glTF file noted on it, as JSON; or NULL */

    /* This clip's time t is `origin_seconds + origin_speed * t` in its origin. */
    int origin;
    float origin_seconds, origin_speed;
} lmb_source_clip;

#define LMB_USUAL_FRAME_RATE 30.0F

/* Keys that are sparser or denser say nothing about the artist's frames. */
static inline bool lmb_is_usual_frame_rate(float rate) {
    return rate >= 10 && rate <= 240;
}

/* Something of the original that the source lacks, and that would show in a picture or a pose. */
typedef struct lmb_omission {
    const char *code, *message; /* of a warning */
} lmb_omission;

typedef struct lmb_source {
    lmb_arena arena; /* its `error` is where every function on a source reports */
    const char *path;
    bool is_unitless;    /* the format states no unit, so the figure counts as 1.8 m tall */
    bool is_only_motion; /* its format has no rest pose, and plays on any mesh with its joints */
    bool has_declared_roles; /* so a joint with no `role` has none */
    bool is_declared_animal;
    bool has_dropped_all_meshes, has_dropped_joints; /* by edits */

    int joint_count, morph_count, mesh_count, material_count, texture_count, clip_count;
    lmb_source_joint *joints;
    lmb_source_morph *morphs;
    lmb_source_mesh *meshes;
    lmb_source_material *materials;
    lmb_source_texture *textures;
    lmb_source_clip *clips;
    const lmb_source_fixture *fixtures; /* that no joint carries, or NULL */

    /* They name joints by their labels, and their lengths are as read, before `scaled_by`. */
    lmb_spring_records springs;

    /* The file's own skeleton and then those of its clip files, once any has been looked at. */
    lmb_mapping *mappings;
    int mapping_count;

    int first_added_clip; /* where the clips from further files begin; 0 if there are none */

    const struct lmb_original *original; /* or NULL, for a format that leaves nothing in it */
    lmb_omission *omissions;             /* not yet warned of */
    int omission_count;

    /* What edits have done to the whole character, which the original must follow. */
    float scaled_by;     /* every length */
    lmb_quat rotated_by; /* every root, about the origin */

    /* As in lmb_import_desc. Either may be NULL. */
    void (*warn)(void *context, const char *message);
    void (*warn_with_code)(void *context, const char *code, const char *message);
    void *warn_context;
} lmb_source;

/* An empty source. The three arguments must outlive it; `allocator` and `error` may be NULL. */
lmb_source lmb_source_make(const char *path, const lmb_allocator *allocator, lmb_error *error);
void lmb_source_release(lmb_source *source);

/* An empty source that allocates, fails, warns and reports its progress as `other` does. */
lmb_source lmb_source_like(const lmb_source *other, const char *path);

/* A view shares all that its source holds, and has an arena of its own to release. */
lmb_source lmb_source_view(const lmb_source *source);

/* Gives a view its own lists of materials and textures, so that it can change them. */
bool lmb_source_unshare_materials(lmb_source *view);

/* Each adds one item with plain defaults (a root bone at the origin, a light grey material, and so
 * on) and returns it, or NULL with the error set. The pointer holds until the next of its kind is
 * added, and the item's index is the count less one. The lists grow by these functions alone.
 * `name` is not copied. It may be the NULL of a failed allocation, which fails the call. */
lmb_source_joint *lmb_source_add_joint(lmb_source *source, const char *name);
lmb_source_morph *lmb_source_add_morph(lmb_source *source, const char *name);
lmb_source_mesh *lmb_source_add_mesh(lmb_source *source, const char *name);
lmb_source_material *lmb_source_add_material(lmb_source *source, const char *name);
lmb_source_texture *lmb_source_add_texture(lmb_source *source, const char *name);
lmb_source_clip *lmb_source_add_clip(lmb_source *source, const char *name);
bool lmb_source_add_track(lmb_source *source, lmb_source_clip *clip, int target, lmb_curve curve);

/* The same with a copy of the keys, for those that live elsewhere. */
bool lmb_source_copy_track(lmb_source *source, lmb_source_clip *clip, int target, lmb_curve curve);

/* Both put the source's path before the message. lmb_source_fail() is false. A warning's `code` is
 * a literal such as "texture-missing". Users waive warnings by it, so it never changes. */
void lmb_source_warn(const lmb_source *source, const char *code, const char *format, ...)
    LMB_PRINTF(3, 4);
void lmb_source_set_error(const lmb_source *source, lmb_status code, const char *format, ...)
    LMB_PRINTF(3, 4);
#define lmb_source_fail(...) (lmb_source_set_error(__VA_ARGS__), lmb_false())

/* A warning that waits, since it does not hold if the source is written in the original's format.
 * Fails only for lack of memory. */
bool lmb_source_omit(lmb_source *source, const char *code, const char *format, ...)
    LMB_PRINTF(3, 4);

/* Gives the warnings that waited, once. For whatever uses the source without its original. */
void lmb_source_warn_of_omissions(lmb_source *source);

/* Hands on a warning whose message is whole already. */
void lmb_source_pass_warning(const lmb_source *source, const char *code, const char *message);

#endif
