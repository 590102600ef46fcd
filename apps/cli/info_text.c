#include "info_text.h"

#include "base/maths.h"
#include "info_graph.h"
#include "limber/events.h"
#include "shown_joints.h"

enum {
    NAME_COLUMN = 32,
    DEEPEST_INDENT = 32
};

static void print_name(const char *name, bool pad) {
    const int length = cli_print_text(stdout, *name ? name : "(unnamed)");
    printf("%*s", pad ? lmb_max_int(NAME_COLUMN - length, 1) : 0, "");
}

static void print_summary(const cli_character *character, int joint_count) {
    const lmb_model_info info = lmb_model_describe(character->model);
    const lmb_vec3 size = lmb_box_size(info.bounds);
    cli_print_text(stdout, character->path);
    printf("\n  joints %d, vertices %d, triangles %d, clips %d\n", joint_count, info.vertex_count,
           info.index_count / 3, info.clip_count);
    printf("  %.4g wide, %.4g high and %.4g deep, in %s\n", (double)size.x, (double)size.y,
           (double)size.z, character->is_unitless ? "the file's own units" : "metres");
    if (lmb_model_dual_quaternion_shares(character->model)) {
        puts("  skinned with dual quaternions");
    }
}

static void print_joints(const lmb_model *model, const shown_joint *shown) {
    const int count = lmb_model_describe(model).joint_count;
    bool has_heading = false;
    for (int i = 0; i < count; i++) {
        const lmb_joint joint = lmb_model_joint(model, i);
        if (joint.kind == LMB_JOINT_HELPER) {
            continue;
        }
        printf("%s  %*s", has_heading ? "" : "\nJoints\n",
               2 * lmb_min_int(shown[i].depth, DEEPEST_INDENT), "");
        has_heading = true;
        if (shown[i].depth > DEEPEST_INDENT) {
            printf("[%d] ", shown[i].depth);
        }
        print_name(joint.name, false);
        puts(joint.kind == LMB_JOINT_NODE ? "  (node)" : "");
    }
}

static void print_meshes(const lmb_model *model) {
    for (int i = 0; i < lmb_model_describe(model).mesh_count; i++) {
        const lmb_mesh mesh = lmb_model_mesh(model, i);
        printf("%s  ", i == 0 ? "\nMeshes\n" : "");
        print_name(mesh.name, true);
        printf("%7d vertices %7d triangles  ", mesh.vertex_count, cli_triangle_count(model, mesh));
        for (int part = 0; part < mesh.part_count; part++) {
            const int material = lmb_model_part(model, mesh.first_part + part).material;
            fputs(part > 0 ? ", " : "", stdout);
            print_name(lmb_model_material(model, material).name, false);
        }
        putchar('\n');
    }
}

static void print_texture(const lmb_model *model, const char *use, int index) {
    if (index >= 0) {
        const lmb_texture texture = lmb_model_texture(model, index);
        printf("    %s: ", use);
        print_name(texture.name, false);
        printf(" (%dx%d)\n", texture.width, texture.height);
    }
}

static void print_materials(const lmb_model *model) {
    static const char *const alpha_modes[] = {"", ", cut-out", ", transparent"};
    for (int i = 0; i < lmb_model_describe(model).material_count; i++) {
        const lmb_material material = lmb_model_material(model, i);
        printf("%s  ", i == 0 ? "\nMaterials\n" : "");
        print_name(material.name, true);
        printf("colour %.2f %.2f %.2f%s\n", (double)material.color.x, (double)material.color.y,
               (double)material.color.z, alpha_modes[material.alpha_mode]);
        print_texture(model, "colour", material.color_texture);
        print_texture(model, "normals", material.normal_texture);
        print_texture(model, "emission", material.emission_texture);
        print_texture(model, "metalness", material.metal_rough_texture);
        print_texture(model, "occlusion", material.occlusion_texture);
    }
}

static void print_morphs(const lmb_model *model) {
    for (int i = 0; i < lmb_model_describe(model).morph_count; i++) {
        const lmb_morph morph = lmb_model_morph(model, i);
        printf("%s  ", i == 0 ? "\nMorphs\n" : "");
        print_name(morph.name, true);
        printf("weight %.3g\n", (double)morph.rest_weight);
    }
}

static void print_quality(const cli_character *character, lmb_clip_quality quality) {
    const double unit = character->is_unitless ? 1 : 100;
    if (quality.measured) {
        printf("        retargeted: sinks %.1f, floats %.1f and slides %.1f %s at most\n",
               (double)quality.sinks * unit, (double)quality.floats * unit,
               (double)quality.slides * unit, character->is_unitless ? "units" : "cm");
    }
}

static void print_marks(const lmb_model *model, const lmb_clip *clip) {
    static const char *const flags[] = {[LMB_LOOPING_UNMARKED] = "",
                                        [LMB_LOOPING_CYCLE] = "  loops",
                                        [LMB_LOOPING_ONCE] = "  plays once"};
    puts(flags[lmb_clip_looping(clip)]);
    int count = 0;
    const lmb_event *events = lmb_clip_events(clip, &count);
    for (int i = 0; i < count; i++) {
        printf("        at %.3f s: ", (double)events[i].seconds);
        print_name(lmb_model_event_name(model, events[i].id), false);
        putchar('\n');
    }
}

static void print_clips(const cli_character *character) {
    const lmb_model *model = character->model;
    for (int i = 0; i < lmb_model_describe(model).clip_count; i++) {
        const lmb_clip_info clip = lmb_clip_describe(lmb_model_clip(model, i));
        printf("%s%4d  ", i == 0 ? "\nClips\n" : "", i);
        print_name(clip.name, true);
        printf("%8.3f s %4.4g fps %9zu bytes  within %.3f mm", (double)clip.seconds,
               (double)clip.frame_rate, clip.size, (double)clip.max_error * 1000);
        print_marks(model, lmb_model_clip(model, i));
        print_quality(character, cli_clip_quality(&character->mappings, i));
    }
}

/* It is not indented, and its heading is a remark, so that it can be pasted into a file whole. */
static void print_mappings(const lmb_buffer *text) {
    if (text->size > 0) {
        fputs("\n# Joint map, for retargeting. To correct a line, put it in a file for --map.",
              stdout);
        fwrite(text->data, 1, text->size, stdout);
    }
}

bool cli_print_info(const cli_character *character) {
    int joint_count = 0;
    shown_joint *shown = cli_shown_joints(character->model, &joint_count);
    if (!shown) {
        return false;
    }
    print_summary(character, joint_count);
    print_joints(character->model, shown);
    print_meshes(character->model);
    print_materials(character->model);
    print_morphs(character->model);
    print_clips(character);
    cli_print_graph(character->model);
    print_mappings(&character->mappings.text);
    lmb_release(shown);
    return true;
}
