/* The book's loader reads word after word and looks at no label, so every key must be there, in its
 * order, and no name may be empty or hold a space. */
#include "base/buffer.h"
#include "base/file.h"
#include "base/limits.h"
#include "base/maths.h"
#include "base/path.h"
#include "base/table.h"
#include "formats/image/image.h"
#include "formats/m3d/rig.h"
#include "formats/material.h"
#include "source/evaluate.h"
#include "source/words.h"

#include <stdio.h>
#include <string.h>

enum {
    BOOK_VERTICES = 65536, /* its indices have 16 bits */
    CURVE_KEYS_PER_SECOND = 60,
    KEYFRAME_BYTES = 100, /* about */
    CHANNELS = 3
};

/* The book loads both maps of every material, so these stand in for those that are lacking. They
 * count on from the source's own. */
enum {
    PLAIN_WHITE,
    FLAT_NORMALS,
    STAND_INS
};

typedef struct m3d_writer {
    const lmb_source *source;
    const char *path;
    lmb_arena arena;
    lmb_buffer out;
    lmb_m3d_rig rig;
    const char **image_names; /* by texture; NULL if no material has used it */
    lmb_table clip_names;
} m3d_writer;

static void write_floats(lmb_buffer *out, const char *label, const float *values, int count) {
    lmb_buffer_text(out, label);
    for (int i = 0; i < count; i++) {
        lmb_buffer_text(out, " ");
        lmb_buffer_float(out, values[i]);
    }
}

static void write_line(lmb_buffer *out, const char *label, const void *floats, int count) {
    write_floats(out, label, floats, count);
    lmb_buffer_text(out, "\n");
}

static void write_banner(lmb_buffer *out, const char *section) {
    static const char stars[] = "*********************************************";
    lmb_buffer_format(out, "%.15s%s%.*s\n", stars, section, 30 - (int)strlen(section), stars);
}

/* One word, with `number` after it unless that is negative. */
static char *make_word(lmb_arena *arena, const char *name, int number, const char *ending) {
    const size_t size = strlen(name) + strlen(ending) + 16;
    char *word = LMB_NEW(arena, char, size);
    if (!word) {
        return NULL;
    }
    snprintf(word, size, number < 0 ? "%s" : "%s_%d%s", name, number, ending);
    lmb_make_printable(word);
    for (char *at = strpbrk(word, " {}()"); at; at = strpbrk(at, " {}()")) {
        *at = '_';
    }
    return word;
}

/* ---- Materials ---- */

static bool has_image(const lmb_source *source, int texture) {
    return texture >= 0 && source->textures[texture].image.pixels;
}

/* In ASCII, since the book widens a name byte by byte. */
static bool write_map(m3d_writer *writer, const char *label, int texture, int stand_in) {
    const lmb_source *source = writer->source;
    const int image = has_image(source, texture) ? texture : source->texture_count + stand_in;
    if (!writer->image_names[image]) {
        const char *stem = lmb_path_stem(&writer->arena, writer->path);
        char *name = stem ? make_word(&writer->arena, stem, image, ".dds") : NULL;
        if (!name) {
            return false;
        }
        for (char *at = name; *at; at++) {
            if ((uint8_t)*at >= 0x80) { /* not all to one letter, lest two models share a name */
                *at = (char)('a' + (uint8_t)*at % 26);
            }
        }
        writer->image_names[image] = name;
    }
    lmb_buffer_format(&writer->out, "%s %s\n", label, writer->image_names[image]);
    return true;
}

static bool write_material(m3d_writer *writer, const lmb_source_material *material) {
    lmb_buffer *out = &writer->out;
    const lmb_vec3 color = lmb_screen_color(material->color);
    const float shine = 0.5F * (1 - material->roughness);
    const float power = lmb_shininess_from_roughness(material->roughness);
    write_line(out, "Ambient:", &color, 3);
    write_line(out, "Diffuse:", &color, 3);
    write_line(out, "Specular:", (float[]){shine, shine, shine}, 3);
    write_line(out, "SpecPower:", &power, 1);
    lmb_buffer_format(out, "Reflectivity: 0 0 0\nAlphaClip: %d\nEffect: %s\n",
                      material->alpha_mode != LMB_ALPHA_OPAQUE,
                      has_image(writer->source, material->normal_texture) ? "Normal" : "Basic");
    const bool written = write_map(writer, "DiffuseMap:", material->color_texture, PLAIN_WHITE) &&
                         write_map(writer, "NormalMap:", material->normal_texture, FLAT_NORMALS);
    lmb_buffer_text(out, "\n");
    return written;
}

static bool encode_image(m3d_writer *writer, int index, lmb_output_file *file) {
    static const uint8_t pixels[STAND_INS][4] = {{255, 255, 255, 255}, {128, 128, 255, 255}};
    const lmb_source *source = writer->source;
    lmb_source_image image = {.width = 1, .height = 1, .level_count = 1, .size = 4};
    if (index < source->texture_count) {
        image = source->textures[index].image;
    } else {
        image.pixels = pixels[index - source->texture_count];
    }
    file->path = lmb_path_beside(&writer->arena, writer->path, writer->image_names[index]);
    return file->path && lmb_encode_dds(&writer->arena, &image, &file->bytes);
}

/* The user did not name the images, so only limber's own are replaced. One with no mark counts as
 * that if the old model names it, or if it holds the same image. */
static bool is_earlier_output(lmb_bytes old, const lmb_output_file *image, lmb_bytes old_model) {
    const lmb_dds_writer writer = lmb_dds_writer_of(old);
    if (writer != LMB_DDS_UNMARKED) {
        return writer == LMB_DDS_BY_LIMBER;
    }
    const size_t header = 128;
    return (old_model.data && strstr((const char *)old_model.data, lmb_path_name(image->path))) ||
           (old.size == image->bytes.size &&
            memcmp(old.data + header, image->bytes.data + header, old.size - header) == 0);
}

static bool check_replaceable(const m3d_writer *writer, const lmb_output_file *image,
                              lmb_bytes old_model) {
    lmb_arena scratch = lmb_arena_like(&writer->arena);
    lmb_bytes old;
    const bool is_read = lmb_read_old_file(image->path, &scratch, &old);
    const bool is_ours = !old.data || is_earlier_output(old, image, old_model);
    lmb_arena_release(&scratch);
    return is_read && (is_ours || lmb_fail(writer->arena.error, LMB_ERROR_FILE,
                                           "%s: is in the way of a texture, and is not one that "
                                           "limber wrote; move it, or choose another name",
                                           image->path));
}

/* ---- The mesh and the bones ---- */

static void write_mesh(lmb_buffer *out, const lmb_m3d_rig *rig) {
    write_banner(out, "SubsetTable");
    for (int i = 0; i < rig->subset_count; i++) {
        const lmb_m3d_subset *subset = &rig->subsets[i];
        lmb_buffer_format(
            out, "SubsetID: %d VertexStart: %d VertexCount: %d FaceStart: %d FaceCount: %d\n", i,
            subset->first_vertex, subset->vertex_count, subset->first_triangle,
            subset->triangle_count);
    }
    lmb_buffer_text(out, "\n");
    write_banner(out, "Vertices");
    for (int i = 0; i < rig->vertex_count; i++) {
        const lmb_m3d_vertex *vertex = &rig->vertices[i];
        write_line(out, "Position:", &vertex->position, 3);
        write_line(out, "Tangent:", &vertex->tangent, 4);
        write_line(out, "Normal:", &vertex->normal, 3);
        write_line(out, "Tex-Coords:", &vertex->uv, 2);
        if (rig->bone_count > 0) {
            write_line(out, "BlendWeights:", vertex->weights, LMB_M3D_WEIGHTS);
            lmb_buffer_format(out, "BlendIndices: %d %d %d %d\n", vertex->bones[0],
                              vertex->bones[1], vertex->bones[2], vertex->bones[3]);
        }
        lmb_buffer_text(out, "\n");
    }
    write_banner(out, "Triangles");
    for (int i = 0; i < rig->triangle_count; i++) {
        const uint32_t *corners = rig->indices + 3 * (size_t)i;
        lmb_buffer_format(out, "%u %u %u\n", corners[0], corners[1], corners[2]);
    }
    lmb_buffer_text(out, "\n");
}

static void write_bones(lmb_buffer *out, const lmb_m3d_rig *rig) {
    write_banner(out, "BoneOffsets");
    for (int i = 0; i < rig->bone_count; i++) {
        lmb_vec4 columns[4];
        for (int k = 0; k < 4; k++) {
            const lmb_vec3 column = lmb_matrix_column(&rig->bones[i].offset, k);
            columns[k] = (lmb_vec4){column.x, column.y, column.z, k == 3 ? 1 : 0};
        }
        lmb_buffer_format(out, "BoneOffset%d", i);
        write_line(out, "", columns, 16);
    }
    lmb_buffer_text(out, "\n");
    write_banner(out, "BoneHierarchy");
    for (int i = 0; i < rig->bone_count; i++) {
        lmb_buffer_format(out, "ParentIndexOfBone%d: %d\n", i, rig->bones[i].parent);
    }
    lmb_buffer_text(out, "\n");
}

/* ---- Clips ---- */

static void add_time(lmb_buffer *times, float seconds, const lmb_source_clip *clip) {
    seconds = lmb_clamp(seconds, 0, clip->seconds);
    lmb_buffer_append(times, &seconds, sizeof seconds);
}

/* The times between which a curve is near enough a straight line. A jump becomes a steep one. */
static void add_curve_times(lmb_buffer *times, const lmb_curve *curve,
                            const lmb_source_clip *clip) {
    for (int key = 0; key < curve->key_count; key++) {
        const float end = lmb_clamp(curve->times[key], 0, clip->seconds);
        const float start = key > 0 ? lmb_clamp(curve->times[key - 1], 0, clip->seconds) : 0;
        add_time(times, end, clip);
        if (key > 0 && (curve->interpolation == LMB_INTERPOLATION_STEP || start == end)) {
            add_time(times, nextafterf(end, 0), clip);
        } else if (key > 0 && curve->interpolation == LMB_INTERPOLATION_CUBIC) {
            const int steps = lmb_max_int((int)ceilf((end - start) * CURVE_KEYS_PER_SECOND), 4);
            for (int step = 1; step < steps; step++) {
                add_time(times, lmb_lerp(start, end, (float)step / (float)steps), clip);
            }
        }
    }
}

typedef struct joint_curves {
    const lmb_curve *of[CHANNELS]; /* or NULL */
} joint_curves;

static void write_key(lmb_buffer *out, lmb_transform local, joint_curves curves, float seconds) {
    for (int channel = 0; channel < CHANNELS; channel++) {
        if (curves.of[channel]) {
            lmb_apply_curve(curves.of[channel], seconds, &local);
        }
    }
    write_floats(out, "\t\tTime:", &seconds, 1);
    write_floats(out, " Pos:", lmb_transform_channel(&local, LMB_CHANNEL_TRANSLATION), 3);
    write_floats(out, " Scale:", lmb_transform_channel(&local, LMB_CHANNEL_SCALE), 3);
    write_line(out, " Quat:", &local.rotation, 4);
}

/* A keyframe holds all three channels, so there is one wherever any of them has a key. */
static void write_keys(m3d_writer *writer, const lmb_source_clip *clip, int bone,
                       const joint_curves *all_curves) {
    const int joint = writer->rig.bones[bone].joint;
    const joint_curves curves = joint >= 0 ? all_curves[joint] : (joint_curves){0};
    lmb_buffer times = {.allocator = writer->out.allocator};
    add_time(&times, 0, clip);
    add_time(&times, clip->seconds, clip);
    for (int channel = 0; channel < CHANNELS; channel++) {
        if (curves.of[channel]) {
            add_curve_times(&times, curves.of[channel], clip);
        }
    }
    writer->out.failed |= times.failed;
    const int count =
        times.failed ? 0 : lmb_sort_times((float *)times.data, (int)(times.size / sizeof(float)));
    lmb_buffer_format(&writer->out, "\tBone%d #Keyframes: %d\n\t{\n", bone, count);
    for (int i = 0; i < count; i++) {
        write_key(&writer->out,
                  joint >= 0 ? writer->source->joints[joint].rest : LMB_TRANSFORM_IDENTITY, curves,
                  ((const float *)times.data)[i]);
    }
    lmb_buffer_text(&writer->out, "\t}\n\n");
    lmb_buffer_release(&times);
}

/* The book keeps clips by name, so no two may share one. */
static const char *name_clip(m3d_writer *writer, const char *name, int index) {
    const char *word = make_word(&writer->arena, *name ? name : "Take", -1, "");
    while (word && lmb_table_find(&writer->clip_names, word, strlen(word)) >= 0) {
        word = make_word(&writer->arena, word, index, "");
    }
    if (!word || lmb_table_add(&writer->clip_names, word, strlen(word), index) < 0) {
        return NULL;
    }
    if (*name && strcmp(word, name) != 0) {
        lmb_source_warn(writer->source, "name-changed", "clip \"%s\" is written as %s", name, word);
    }
    return word;
}

static bool write_clip(m3d_writer *writer, const lmb_source_clip *clip, int index) {
    const char *name = name_clip(writer, clip->name, index);
    joint_curves *curves = LMB_NEW(&writer->arena, joint_curves, writer->source->joint_count);
    if (!name || !curves) {
        return false;
    }
    for (int i = 0; i < clip->track_count; i++) {
        const lmb_source_track *track = &clip->tracks[i];
        if (track->curve.channel != LMB_CHANNEL_MORPH_WEIGHT) {
            curves[track->target].of[track->curve.channel] = &track->curve;
        }
    }
    lmb_buffer_format(&writer->out, "AnimationClip %s\n{\n", name);
    for (int bone = 0; bone < writer->rig.bone_count; bone++) {
        write_keys(writer, clip, bone, curves);
    }
    lmb_buffer_text(&writer->out, "}\n\n");
    return true;
}

/* ---- The whole ---- */

static void warn_of_limits(const lmb_source *source, const lmb_m3d_rig *rig) {
    if (rig->overweighted_count > 0) {
        lmb_source_warn(
            source, "weights-dropped", "M3D holds %d weights for a vertex, so %d %s lightest",
            LMB_M3D_WEIGHTS, rig->overweighted_count,
            lmb_plural(rig->overweighted_count, "vertex loses its", "vertices lose their"));
    }
    if (rig->bone_count > LMB_M3D_BOOK_BONES) {
        lmb_source_warn(source, "engine-limit",
                        "the M3D file has %d bones, and the book's shaders have room for %d",
                        rig->bone_count, LMB_M3D_BOOK_BONES);
    }
    if (rig->vertex_count > BOOK_VERTICES) {
        lmb_source_warn(source, "engine-limit",
                        "the M3D file has %d vertices, and the book's 16-bit indices reach %d",
                        rig->vertex_count, BOOK_VERTICES);
    }
}

static void warn_if(const lmb_source *source, bool is_lost, const char *what) {
    if (is_lost) {
        lmb_source_warn(source, "feature-not-written", "M3D cannot hold %s", what);
    }
}

static void warn_of_losses(const lmb_source *source) {
    bool colors = false;
    bool dual_quaternions = false;
    for (int i = 0; i < source->mesh_count; i++) {
        colors |= source->meshes[i].colors != NULL;
        dual_quaternions |= source->meshes[i].dual_quaternion_shares != NULL;
    }
    bool blends = false;
    bool glows = false;
    bool has_finish = false;
    for (int i = 0; i < source->material_count; i++) {
        const lmb_source_material *material = &source->materials[i];
        blends |= material->alpha_mode == LMB_ALPHA_BLEND;
        has_finish |= material->metal_rough_texture >= 0 || material->occlusion_texture >= 0 ||
                      material->is_unlit;
        glows |= lmb_vec3_length(material->emission) > 0;
    }
    warn_if(source, source->morph_count > 0, "morph targets, so they stay at their rest weights");
    warn_if(source, dual_quaternions, "dual-quaternion skinning, so the skin is blended linearly");
    warn_if(source, colors, "vertex colours, so they are left out");
    warn_if(source, blends, "see-through materials, so they are clipped by alpha instead");
    warn_if(source, glows, "glowing materials, so their glow is left out");
    warn_if(source, has_finish, "unlit materials, or maps of metalness, roughness or occlusion");
}

/* The book can only draw a skinned model in a clip, so one that has none gets its rest pose. */
static bool write_text(m3d_writer *writer) {
    static const lmb_source_clip rest = {.name = "Rest"};
    const lmb_source *source = writer->source;
    const lmb_m3d_rig *rig = &writer->rig;
    const int clip_count = rig->bone_count > 0 ? lmb_max_int(source->clip_count, 1) : 0;
    write_banner(&writer->out, "m3d-File-Header");
    lmb_buffer_format(
        &writer->out,
        "#Materials %d\n#Vertices %d\n#Triangles %d\n#Bones %d\n#AnimationClips %d\n\n",
        rig->subset_count, rig->vertex_count, rig->triangle_count, rig->bone_count, clip_count);
    write_banner(&writer->out, "Materials");
    bool written = true;
    for (int i = 0; written && i < rig->subset_count; i++) {
        written = write_material(writer, &source->materials[rig->subsets[i].material]);
    }
    write_mesh(&writer->out, rig);
    if (rig->bone_count > 0) {
        write_bones(&writer->out, rig);
        write_banner(&writer->out, "AnimationClips");
    }
    for (int i = 0; written && i < clip_count; i++) {
        written = write_clip(writer, source->clip_count > 0 ? &source->clips[i] : &rest, i);
    }
    return written &&
           (!writer->out.failed || lmb_source_fail(source, LMB_ERROR_MEMORY, "out of memory"));
}

static bool write_files(m3d_writer *writer) {
    const int image_count = writer->source->texture_count + STAND_INS;
    lmb_output_file *files = LMB_NEW(&writer->arena, lmb_output_file, image_count + 1);
    lmb_bytes old_model;
    if (!files || !lmb_read_old_file(writer->path, &writer->arena, &old_model)) {
        return false;
    }
    int count = 0;
    files[count++] = (lmb_output_file){writer->path, lmb_buffer_bytes(&writer->out)};
    for (int i = 0; i < image_count; i++) {
        if (!writer->image_names[i]) {
            continue;
        }
        lmb_output_file *image = &files[count++];
        if (!encode_image(writer, i, image) || !check_replaceable(writer, image, old_model)) {
            return false;
        }
    }

    return lmb_write_files(files, count, &writer->arena);
}

/* Every bone has keyframes in every clip, and two cubic keys can span hours. */
static bool check_size(const lmb_source *source, const lmb_m3d_rig *rig) {
    double keyframes = 2.0 * rig->bone_count * source->clip_count;
    for (int i = 0; i < source->clip_count; i++) {
        const lmb_source_clip *clip = &source->clips[i];
        for (int k = 0; k < clip->track_count; k++) {
            const lmb_curve *curve = &clip->tracks[k].curve;
            const bool is_sampled = curve->interpolation == LMB_INTERPOLATION_CUBIC &&
                                    curve->channel != LMB_CHANNEL_MORPH_WEIGHT;
            keyframes += is_sampled ? (double)clip->seconds * CURVE_KEYS_PER_SECOND : 0;
        }
    }
    return keyframes * KEYFRAME_BYTES <= (double)LMB_MAX_FILE_BYTES ||
           lmb_source_fail(source, LMB_ERROR_LIMIT, "as M3D, it could pass the limit of %zu MB",
                           LMB_MAX_FILE_BYTES >> 20);
}

bool lmb_write_m3d(const lmb_source *source, const char *path) {
    m3d_writer writer = {.source = source,
                         .path = path,
                         .arena = lmb_arena_like(&source->arena),
                         .out = {.allocator = source->arena.allocator}};
    writer.clip_names.arena = &writer.arena;
    writer.image_names = LMB_NEW(&writer.arena, const char *, source->texture_count + STAND_INS);
    const bool written =
        writer.image_names && lmb_m3d_make_rig(source, &writer.arena, &writer.rig) &&
        check_size(source, &writer.rig) && write_text(&writer) && write_files(&writer);
    if (written) {
        warn_of_limits(source, &writer.rig);
        warn_of_losses(source);
    }
    lmb_buffer_release(&writer.out);
    lmb_arena_release(&writer.arena);
    return written;
}
