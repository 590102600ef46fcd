#include "formats/gltf/keys.h"

#include "base/maths.h"

typedef struct clip_writer {
    glb_output *output;
    const lmb_source_clip *clip;
    lmb_buffer *json;    /* takes the samplers */
    lmb_buffer channels; /* which follow them */
    int channel_count;
    const lmb_curve **morph_curves; /* for each morph, or NULL */
    lmb_curve *mesh_curves;         /* room for those of any mesh */
} clip_writer;

static bool write_channel(clip_writer *writer, int node, const lmb_curve *curves, int count) {
    static const char *const paths[] = {GLTF_CHANNEL_NAMES};
    static const char *const interpolations[] = {GLTF_INTERPOLATION_NAMES};
    const bool is_first = writer->channel_count == 0;
    lmb_curve keys;
    if (!lmb_glb_make_keys(writer->output,
                           (glb_curves){curves, count, writer->clip->seconds, is_first}, &keys)) {
        return false;
    }
    const int width = lmb_channel_width(keys.channel);
    const int value_count = keys.key_count * count * (lmb_curve_key_floats(&keys) / width);
    const int times = lmb_glb_accessor(
        writer->output, (glb_array){keys.times, keys.key_count, 1, GLTF_FLOAT, GLB_USE_KEYS, true});
    const int values =
        lmb_glb_accessor(writer->output, (glb_array){keys.values, value_count, width, GLTF_FLOAT,
                                                     GLB_USE_KEYS, false});
    lmb_buffer_format(writer->json, "%s{\"input\":%d,\"output\":%d,\"interpolation\":\"%s\"}",
                      is_first ? "" : ",", times, values, interpolations[keys.interpolation]);
    lmb_buffer_format(&writer->channels,
                      "%s{\"sampler\":%d,\"target\":{\"node\":%d,\"path\":\"%s\"}}",
                      is_first ? "" : ",", writer->channel_count++, node, paths[keys.channel]);
    return times >= 0 && values >= 0;
}

static lmb_curve constant_curve(lmb_channel channel, const float *value) {
    static const float start = 0;
    return (lmb_curve){channel, LMB_INTERPOLATION_LINEAR, 1, &start, value};
}

/* One channel drives all the morphs of a mesh, so those with no track are held at rest. */
static bool write_morph_channel(clip_writer *writer, const lmb_source_mesh *mesh, int node) {
    const lmb_source_morph *morphs = writer->output->source->morphs;
    bool moves = false;
    for (int i = 0; i < mesh->shape_count; i++) {
        const int morph = mesh->shapes[i].morph;
        const lmb_curve *curve = writer->morph_curves[morph];
        moves |= curve != NULL;
        writer->mesh_curves[i] =
            curve ? *curve : constant_curve(LMB_CHANNEL_MORPH_WEIGHT, &morphs[morph].rest_weight);
    }
    return !moves || write_channel(writer, node, writer->mesh_curves, mesh->shape_count);
}

static bool write_channels(clip_writer *writer, const int *mesh_nodes) {
    const lmb_source *source = writer->output->source;
    const lmb_source_track *tracks = writer->clip->tracks;
    bool has_morphs = false;
    bool ok = true;
    for (int i = 0; ok && i < writer->clip->track_count; i++) {
        if (tracks[i].curve.channel == LMB_CHANNEL_MORPH_WEIGHT) {
            writer->morph_curves[tracks[i].target] = &tracks[i].curve;
            has_morphs = true;
        } else {
            ok = write_channel(writer, tracks[i].target, &tracks[i].curve, 1);
        }
    }
    for (int i = 0; ok && has_morphs && i < source->mesh_count; i++) {
        ok = mesh_nodes[i] < 0 || write_morph_channel(writer, &source->meshes[i], mesh_nodes[i]);
    }
    for (int i = 0; i < writer->clip->track_count; i++) {
        if (tracks[i].curve.channel == LMB_CHANNEL_MORPH_WEIGHT) {
            writer->morph_curves[tracks[i].target] = NULL;
        }
    }
    /* A clip in which nothing moves still needs a channel. */
    const lmb_curve rest =
        constant_curve(LMB_CHANNEL_TRANSLATION, (const float *)&source->joints[0].rest.translation);
    return ok && (writer->channel_count > 0 || write_channel(writer, 0, &rest, 1));
}

bool lmb_glb_write_clips(glb_output *output, const int *mesh_nodes) {
    const lmb_source *source = output->source;
    int most_shapes = 0;
    for (int i = 0; i < source->mesh_count; i++) {
        most_shapes = lmb_max_int(most_shapes, source->meshes[i].shape_count);
    }
    clip_writer writer = {.output = output,
                          .channels = {.allocator = output->arena->allocator},
                          .morph_curves =
                              LMB_NEW(output->arena, const lmb_curve *, source->morph_count),
                          .mesh_curves = LMB_NEW(output->arena, lmb_curve, most_shapes)};
    bool ok = writer.morph_curves && writer.mesh_curves;
    for (int i = 0; ok && i < source->clip_count; i++) {
        writer.clip = &source->clips[i];
        writer.json = lmb_glb_add_named(output, GLB_ANIMATIONS, writer.clip->name);
        writer.channel_count = 0;
        lmb_buffer_text(writer.json, ",\"samplers\":[");
        ok = write_channels(&writer, mesh_nodes);
        lmb_buffer_text(writer.json, "],\"channels\":[");
        lmb_buffer_append(writer.json, writer.channels.data, writer.channels.size);
        lmb_buffer_text(writer.json, "]}");
        writer.json->failed |= writer.channels.failed;
        lmb_buffer_release(&writer.channels);
    }
    return ok;
}
