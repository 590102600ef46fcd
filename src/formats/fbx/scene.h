/* What the records mean: objects with properties, and links between them. */
#ifndef LMB_FORMATS_FBX_SCENE_H
#define LMB_FORMATS_FBX_SCENE_H

#include "base/table.h"
#include "formats/fbx/record.h"
#include "formats/reader.h"

typedef enum fbx_class {
    FBX_OTHER,
    FBX_ROOT, /* the scene itself */
    FBX_MODEL,
    FBX_ATTRIBUTE, /* what makes a model a camera, a light and so on */
    FBX_GEOMETRY,
    FBX_SHAPE,
    FBX_SKIN,
    FBX_CLUSTER,
    FBX_BLEND_SHAPE,
    FBX_BLEND_CHANNEL,
    FBX_MATERIAL,
    FBX_TEXTURE,
    FBX_VIDEO,
    FBX_STACK,
    FBX_LAYER,
    FBX_CURVE_NODE,
    FBX_CURVE
} fbx_class;

/* Puts `from` into `to`, or into one of its properties: a child into its parent, a skin into its
 * geometry, a curve into what it drives. */
typedef struct fbx_link {
    struct fbx_object *from, *to;
    lmb_text property;
    const struct fbx_link *next_in, *next_out; /* in the order of the file */
} fbx_link;

typedef struct fbx_object {
    const fbx_record *record;
    const fbx_record *properties, *defaults; /* either may be NULL */
    fbx_class type;
    int index; /* of the joint, mesh, material or texture that it became, or -1 */
    int64_t id;
    lmb_text name, subtype;
    const fbx_link *links_in, *links_out;
    struct fbx_channel *channels; /* one for a blend channel; in FBX 6, all those of a model */
} fbx_object;

/* From the file's axes and unit to limber's. */
typedef struct fbx_space {
    float metres_per_unit;
    bool is_mirrored; /* the file is left-handed, so every X is negated first */
    lmb_quat upright; /* then the roots are rotated by this */
} fbx_space;

typedef struct fbx_scene {
    fbx_file *file;
    const lmb_reader *reader;
    lmb_source *source;

    int object_count;
    fbx_object *objects; /* the first is the root */
    lmb_table object_ids;
    lmb_table texture_paths[2][2]; /* to the source's textures, by whether u and v are clamped */

    fbx_space space;
    double frame_rate, ticks_per_second;

    int node_count;
    struct fbx_node *nodes; /* node i is joint i, and parents come first */
    int64_t key_count;      /* in all clips so far */
} fbx_scene;

/* Reads the settings, the objects and their links. */
bool lmb_fbx_read_scene(fbx_scene *scene);

/* The object with an id, which in FBX 6 is its full name; or NULL. */
fbx_object *lmb_fbx_find_object(const fbx_scene *scene, const fbx_value *id);

/* Each gives the first link at or after `link` whose other end is of that class, or NULL. */
const fbx_link *lmb_fbx_link_in(const fbx_scene *scene, const fbx_link *link, fbx_class type);
const fbx_link *lmb_fbx_link_out(const fbx_scene *scene, const fbx_link *link, fbx_class type);

#define FBX_EACH_LINK_IN(link, scene, object, type)                                                \
    for (const fbx_link *(link) = lmb_fbx_link_in(scene, (object)->links_in, type); (link);        \
         (link) = lmb_fbx_link_in(scene, (link)->next_in, type))

/* The first object of that class that is linked into `object`, or NULL. */
fbx_object *lmb_fbx_first_in(const fbx_scene *scene, const fbx_object *object, fbx_class type);

/* The values of a property, from the object or else the defaults of its class. */
fbx_cursor lmb_fbx_property(const fbx_scene *scene, const fbx_object *object, lmb_text name);

/* Overwrites up to `count` numbers with a property's, and returns whether there were any. */
bool lmb_fbx_numbers(const fbx_scene *scene, const fbx_object *object, const char *name,
                     double *numbers, int count);
double lmb_fbx_number(const fbx_scene *scene, const fbx_object *object, const char *name,
                      double fallback);

/* A name as terminated UTF-8 in the source's arena, with `suffix` after it; or NULL. */
char *lmb_fbx_name(const fbx_scene *scene, lmb_text name, const char *suffix);

/* For "%.*s". */
#define FBX_TEXT(text) (int)((text).length < 80 ? (text).length : 80), (text).data

static inline lmb_vec3 lmb_fbx_direction(const fbx_space *space, const float xyz[3]) {
    return (lmb_vec3){space->is_mirrored ? -xyz[0] : xyz[0], xyz[1], xyz[2]};
}

static inline lmb_vec3 lmb_fbx_point(const fbx_space *space, const float xyz[3]) {
    const float unit = space->metres_per_unit;
    return lmb_fbx_direction(space, (const float[]){xyz[0] * unit, xyz[1] * unit, xyz[2] * unit});
}

#endif
