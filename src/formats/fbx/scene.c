#include "formats/fbx/scene.h"

#include "base/maths.h"
#include "base/number.h"

static const struct {
    const char *record, *subtype; /* a NULL subtype stands for any */
    fbx_class type;
} classes[] = {
    {"AnimationCurve", NULL, FBX_CURVE},
    {"AnimationCurveNode", NULL, FBX_CURVE_NODE},
    {"Model", NULL, FBX_MODEL},
    {"Geometry", "Shape", FBX_SHAPE},
    {"Geometry", NULL, FBX_GEOMETRY},
    {"Deformer", "Skin", FBX_SKIN},
    {"Deformer", "Cluster", FBX_CLUSTER},
    {"Deformer", "BlendShape", FBX_BLEND_SHAPE},
    {"Deformer", "BlendShapeChannel", FBX_BLEND_CHANNEL},
    {"NodeAttribute", NULL, FBX_ATTRIBUTE},
    {"Material", NULL, FBX_MATERIAL},
    {"Texture", NULL, FBX_TEXTURE},
    {"LayeredTexture", NULL, FBX_TEXTURE},
    {"Video", NULL, FBX_VIDEO},
    {"AnimationStack", NULL, FBX_STACK},
    {"AnimationLayer", NULL, FBX_LAYER},
};

/* ---- Properties ---- */

static const fbx_record *properties_of(fbx_file *file, const fbx_record *record) {
    const fbx_record *list = lmb_fbx_child(file, record, "Properties70");
    return list ? list : lmb_fbx_child(file, record, "Properties60");
}

/* Every object of a type asks for the same few defaults, so the answers are cached. */
static const fbx_record *find_default(fbx_file *file, const fbx_record *defaults, lmb_text name) {
    if (!defaults || name.length == 0 || name.length > sizeof file->known_defaults->name) {
        return lmb_fbx_titled_child(file, defaults, name);
    }
    fbx_known_default *known = &file->known_defaults[lmb_hash(name.data, name.length, 0) %
                                                     LMB_COUNT_OF(file->known_defaults)];
    if (known->defaults != defaults ||
        !lmb_same_text((lmb_text){known->name, known->length}, name)) {
        *known = (fbx_known_default){
            defaults, lmb_fbx_titled_child(file, defaults, name), name.length, {0}};
        memcpy(known->name, name.data, name.length);
    }
    return known->found;
}

/* The values follow the name, one or two type names, and flags. */
fbx_cursor lmb_fbx_property(const fbx_scene *scene, const fbx_object *object, lmb_text name) {
    const fbx_record *record = lmb_fbx_titled_child(scene->file, object->properties, name);
    record = record ? record : find_default(scene->file, object->defaults, name);
    fbx_cursor values = lmb_fbx_values(scene->file, record);
    for (int left = !record ? 0 : lmb_fbx_is_named(record, "P") ? 4 : 3; left > 0; left--) {
        lmb_fbx_next(&values);
    }
    return values;
}

bool lmb_fbx_numbers(const fbx_scene *scene, const fbx_object *object, const char *name,
                     double *numbers, int count) {
    fbx_cursor values = lmb_fbx_property(scene, object, lmb_text_of(name));
    int read = 0;
    for (; read < count; read++) {
        const fbx_value value = lmb_fbx_next(&values);
        if (!lmb_fbx_is_number(value)) {
            break;
        }
        numbers[read] = value.number;
    }
    return read > 0;
}

double lmb_fbx_number(const fbx_scene *scene, const fbx_object *object, const char *name,
                      double fallback) {
    lmb_fbx_numbers(scene, object, name, &fallback, 1);
    return fallback;
}

/* ---- Names ---- */

/* Text files write "Class::Name", and binary ones "Name\0\1Class". */
static lmb_text without_class(const fbx_file *file, lmb_text full) {
    for (size_t i = 0; i + 1 < full.length; i++) {
        if (full.data[i] == '\0') {
            return (lmb_text){full.data, i};
        }
        if (file->is_text && full.data[i] == ':' && full.data[i + 1] == ':') {
            return (lmb_text){full.data + i + 2, full.length - i - 2};
        }
    }
    return full;
}

static void unescape_quotes(char *name) {
    char *out = name;
    for (const char *at = name; *at; out++) {
        const bool is_quote = strncmp(at, "&quot;", strlen("&quot;")) == 0;
        *out = (char)(is_quote ? '"' : *at);
        at += is_quote ? strlen("&quot;") : 1;
    }
    *out = '\0';
}

char *lmb_fbx_name(const fbx_scene *scene, lmb_text name, const char *suffix) {
    const size_t length = name.length + strlen(suffix);
    char *joined = lmb_fbx_spend(scene->file, &scene->file->root, 8 * (int64_t)length)
                       ? LMB_NEW(scene->file->arena, char, length + 1)
                       : NULL;
    if (!joined) {
        return NULL;
    }
    memcpy(joined, name.length ? name.data : "", name.length);
    memcpy(joined + strlen(joined), suffix, strlen(suffix) + 1);
    if (scene->file->is_text) {
        unescape_quotes(joined);
    }
    return lmb_decode_name(&scene->source->arena, joined, length);
}

/* ---- Objects ---- */

static int class_row(const fbx_record *record, lmb_text subtype) {
    for (int i = 0; i < LMB_COUNT_OF(classes); i++) {
        if (lmb_fbx_is_named(record, classes[i].record) &&
            (!classes[i].subtype || lmb_fbx_is(subtype, classes[i].subtype))) {
            return i;
        }
    }
    return -1;
}

static const fbx_record *find_defaults(fbx_file *file, const char *record_name) {
    const fbx_record *definitions = lmb_fbx_child(file, &file->root, "Definitions");
    const fbx_record *type = lmb_fbx_titled_child(file, definitions, lmb_text_of(record_name));
    return properties_of(file, lmb_fbx_child(file, type, "PropertyTemplate"));
}

static bool add_object(fbx_scene *scene, const fbx_record *record,
                       const fbx_record *const *defaults) {
    fbx_cursor values = lmb_fbx_values(scene->file, record);
    const fbx_value id = lmb_fbx_next(&values);
    const fbx_value name = id.type == FBX_STRING ? id : lmb_fbx_next(&values);
    const lmb_text subtype = lmb_fbx_next(&values).text;
    const int row = class_row(record, subtype);
    if (row < 0 || name.type != FBX_STRING) {
        return true;
    }
    fbx_object *object = &scene->objects[scene->object_count];
    *object = (fbx_object){.record = record,
                           .properties = properties_of(scene->file, record),
                           .defaults = defaults[row],
                           .type = classes[row].type,
                           .index = -1,
                           .id = id.integer,
                           .name = without_class(scene->file, name.text),
                           .subtype = subtype};
    const lmb_text key =
        id.text.data ? id.text : (lmb_text){(const char *)&object->id, sizeof object->id};
    return lmb_table_add(&scene->object_ids, key.data, key.length, scene->object_count++) >= 0;
}

static bool read_objects(fbx_scene *scene, const fbx_record *objects) {
    const fbx_record *defaults[LMB_COUNT_OF(classes)];
    for (int i = 0; i < LMB_COUNT_OF(classes); i++) {
        defaults[i] = find_defaults(scene->file, classes[i].record);
    }
    size_t count = 1;
    for (const fbx_record *record = objects->children; record; record = record->next) {
        count += record->value_count > 0;
    }
    scene->object_ids.arena = scene->file->arena;
    scene->objects = LMB_NEW(scene->file->arena, fbx_object, count);
    if (!scene->objects || !lmb_table_reserve(&scene->object_ids, count)) {
        return false;
    }
    scene->objects[scene->object_count++] = (fbx_object){
        .record = objects, .type = FBX_ROOT, .index = -1, .name = lmb_text_of("RootNode")};
    for (const fbx_record *record = objects->children; record; record = record->next) {
        if (!add_object(scene, record, defaults)) {
            return false;
        }
    }
    return true;
}

fbx_object *lmb_fbx_find_object(const fbx_scene *scene, const fbx_value *id) {
    const bool is_name = id->text.data != NULL; /* or a number too large for an integer */
    const int index = is_name ? lmb_table_find(&scene->object_ids, id->text.data, id->text.length)
                              : lmb_table_find(&scene->object_ids, &id->integer, sizeof(int64_t));
    if (index >= 0) {
        return &scene->objects[index];
    }
    const bool is_root = is_name ? lmb_fbx_is(without_class(scene->file, id->text), "Scene")
                                 : id->type == FBX_INTEGER && id->integer == 0;
    return is_root ? scene->objects : NULL;
}

/* ---- Links ---- */

static bool read_link(const fbx_scene *scene, const fbx_record *record, fbx_link *link) {
    fbx_cursor values = lmb_fbx_values(scene->file, record);
    const lmb_text kind = lmb_fbx_next(&values).text;
    const fbx_value from = lmb_fbx_next(&values);
    const fbx_value to = lmb_fbx_next(&values);
    *link = (fbx_link){.from = lmb_fbx_find_object(scene, &from),
                       .to = lmb_fbx_find_object(scene, &to),
                       .property = lmb_fbx_next(&values).text};
    return link->from && link->to && (lmb_fbx_is(kind, "OO") || lmb_fbx_is(kind, "OP"));
}

static bool read_links(fbx_scene *scene, const fbx_record *connections) {
    size_t count = 0;
    for (const fbx_record *record = connections->children; record; record = record->next) {
        count++;
    }
    fbx_link *links = LMB_NEW(scene->file->arena, fbx_link, count);
    if (!links) {
        return false;
    }
    count = 0;
    for (const fbx_record *record = connections->children; record; record = record->next) {
        count += read_link(scene, record, &links[count]);
    }
    while (count > 0) {
        fbx_link *link = &links[--count];
        link->next_in = link->to->links_in;
        link->next_out = link->from->links_out;
        link->to->links_in = link->from->links_out = link;
    }
    return true;
}

const fbx_link *lmb_fbx_link_in(const fbx_scene *scene, const fbx_link *link, fbx_class type) {
    for (; link && lmb_fbx_spend(scene->file, link->to->record, 1); link = link->next_in) {
        if (link->from->type == type) {
            return link;
        }
    }
    return NULL;
}

const fbx_link *lmb_fbx_link_out(const fbx_scene *scene, const fbx_link *link, fbx_class type) {
    for (; link && lmb_fbx_spend(scene->file, link->from->record, 1); link = link->next_out) {
        if (link->to->type == type) {
            return link;
        }
    }
    return NULL;
}

fbx_object *lmb_fbx_first_in(const fbx_scene *scene, const fbx_object *object, fbx_class type) {
    const fbx_link *link = lmb_fbx_link_in(scene, object->links_in, type);
    return link ? link->from : NULL;
}

/* ---- Settings ---- */

/* Axes that make no sense are taken as the usual ones. */
static void read_axes(fbx_scene *scene, const fbx_object *settings) {
    static const char *const names[3][2] = {
        {"CoordAxis", "CoordAxisSign"}, {"UpAxis", "UpAxisSign"}, {"FrontAxis", "FrontAxisSign"}};
    lmb_matrix upright = {0};
    for (int row = 0; row < 3; row++) {
        const double axis = lmb_fbx_number(scene, settings, names[row][0], row);
        const double sign = lmb_fbx_number(scene, settings, names[row][1], 1);
        upright.m[row][axis >= 0 && axis <= 2 ? (int)axis : row] = sign < 0 ? -1 : 1;
    }
    const float handedness = lmb_matrix_determinant(&upright);
    scene->space.is_mirrored = handedness < 0;
    for (int row = 0; row < 3; row++) {
        upright.m[row][0] *= handedness;
    }
    scene->space.upright =
        handedness == 0 ? LMB_QUAT_IDENTITY : lmb_transform_from_matrix(&upright).rotation;
}

static double read_frame_rate(const fbx_scene *scene, const fbx_object *settings) {
    /* By TimeMode. Mode 12 counts milliseconds and has no frames; mode 14 is the custom rate. */
    static const double rates[] = {30,         120,        100,        60, 50,  48,         30, 30,
                                   30 / 1.001, 30 / 1.001, 25,         24, 100, 24 / 1.001, 0,  96,
                                   72,         60 / 1.001, 120 / 1.001};
    fbx_file *file = scene->file;
    const double mode = lmb_fbx_number(scene, settings, "TimeMode", -1);
    double rate = mode >= 0 && mode < LMB_COUNT_OF(rates) ? rates[(int)mode] : 0;
    if (rate == 0) {
        rate = lmb_fbx_number(scene, settings, "CustomFrameRate", 0);
    }
    const fbx_record *legacy = lmb_fbx_child(file, &file->root, "Version5");
    const lmb_text written =
        lmb_fbx_child_string(file, lmb_fbx_child(file, legacy, "Settings"), "FrameRate");
    if (!(rate > 0)) {
        lmb_parse_double(written.data, written.data + written.length, &rate);
    }
    return rate >= 1 && rate <= 1000 ? rate : 30;
}

/* FBX 2020 brought a coarser tick, which a file must ask for. */
static double read_tick_rate(fbx_file *file) {
    const fbx_record *header = lmb_fbx_child(file, &file->root, "FBXHeaderExtension");
    const fbx_record *flags = lmb_fbx_child(file, header, "OtherFlags");
    const bool is_new = lmb_fbx_child_number(file, header, "FBXHeaderVersion", 0) >= 1004 &&
                        lmb_fbx_child_number(file, flags, "TCDefinition", 127) != 127;
    return is_new ? 141120000.0 : 46186158000.0;
}

static bool read_settings(fbx_scene *scene, const fbx_record *objects) {
    fbx_file *file = scene->file;
    const fbx_record *record = lmb_fbx_child(file, &file->root, "GlobalSettings");
    record = record ? record : lmb_fbx_child(file, objects, "GlobalSettings");
    const fbx_object settings = {.properties = properties_of(file, record)};
    const double centimetres = lmb_fbx_number(scene, &settings, "UnitScaleFactor", 1);
    if (record && !(centimetres > 1e-12 && centimetres < 1e12)) {
        return lmb_fbx_damaged(file, record->name, "UnitScaleFactor is not a usable length");
    }
    scene->space.metres_per_unit = (float)(centimetres / 100);
    read_axes(scene, &settings);
    scene->frame_rate = read_frame_rate(scene, &settings);
    scene->ticks_per_second = read_tick_rate(file);
    return true;
}

bool lmb_fbx_read_scene(fbx_scene *scene) {
    fbx_file *file = scene->file;
    const fbx_record *objects = lmb_fbx_child(file, &file->root, "Objects");
    const fbx_record *connections = lmb_fbx_child(file, &file->root, "Connections");
    if (!objects || !connections) {
        return lmb_fbx_damaged(file, file->content.data + file->content.length,
                               "the file ends without the %s that FBX 6 and 7 have",
                               objects ? "Connections" : "Objects");
    }
    return read_settings(scene, objects) && read_objects(scene, objects) &&
           read_links(scene, connections);
}
