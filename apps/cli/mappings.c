#include "mappings.h"

#include "base/path.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>

static void add_text(lmb_buffer *text, const lmb_mapping *mapping) {
    if (mapping->use == LMB_MAPPING_COPIED) {
        char name[256];
        snprintf(name, sizeof name, "%s", lmb_path_name(mapping->path));
        lmb_make_printable(name);
        lmb_buffer_format(text, "\n# %s is copied track by track.\n", name);
    } else if (*mapping->joint_map) {
        lmb_buffer_format(text, "\n%s%s",
                          mapping->use == LMB_MAPPING_RETARGETED ? "# Retargeted:\n" : "",
                          mapping->joint_map);
    }
}

static void add_json_joint(lmb_buffer *json, const lmb_mapped_joint *joint) {
    lmb_buffer_format(json, "{\"index\": %d, \"name\": ", joint->index);
    lmb_buffer_json_string(json, joint->name);
    lmb_buffer_text(json, "}");
}

static void add_json_chain(lmb_buffer *json, const char *role, const lmb_mapped_joint *joints,
                           int count) {
    lmb_buffer_format(json, "\"%s\": [", role);
    for (int i = 0, added = 0; i < count; i++) {
        if (strcmp(joints[i].role, role) == 0) {
            lmb_buffer_text(json, added++ > 0 ? ", " : "");
            add_json_joint(json, &joints[i]);
        }
    }
    lmb_buffer_text(json, "]");
}

static void add_json_humanoid(lmb_buffer *json, const lmb_mapped_joint *joints, int count) {
    lmb_buffer_text(json, ", \"roles\": {");
    for (int i = 0; i < count; i++) {
        if (strcmp(joints[i].role, "spine") != 0 && strcmp(joints[i].role, "neck") != 0) {
            lmb_buffer_format(json, "%s\"%s\": ", i == 0 ? "" : ", ", joints[i].role);
            add_json_joint(json, &joints[i]);
        }
    }
    lmb_buffer_text(json, "}, ");
    add_json_chain(json, "spine", joints, count);
    lmb_buffer_text(json, ", ");
    add_json_chain(json, "neck", joints, count);
}

static void add_json_animal(lmb_buffer *json, const lmb_mapped_joint *joints, int count) {
    lmb_buffer_text(json, ", \"chains\": {");
    for (int i = 0; i < count; i++) {
        if (i == 0 || strcmp(joints[i].role, joints[i - 1].role) != 0) {
            lmb_buffer_text(json, i == 0 ? "" : ", ");
            add_json_chain(json, joints[i].role, joints, count);
        }
    }
    lmb_buffer_text(json, "}");
}

static void add_json(lmb_buffer *json, const lmb_mapping *mapping) {
    static const char *const uses[] = {[LMB_MAPPING_MODEL] = "model",
                                       [LMB_MAPPING_COPIED] = "copied",
                                       [LMB_MAPPING_RETARGETED] = "retargeted"};
    static const char *const bodies[] = {
        [LMB_BODY_NONE] = "none", [LMB_BODY_HUMANOID] = "humanoid", [LMB_BODY_ANIMAL] = "animal"};
    const bool is_animal = mapping->body == LMB_BODY_ANIMAL;
    lmb_buffer_format(json, "%s\n    {\"file\": ", json->size ? "," : "");
    lmb_buffer_json_string(json, mapping->path);
    lmb_buffer_format(json, ", \"use\": \"%s\", \"body\": \"%s\"", uses[mapping->use],
                      bodies[mapping->body]);
    add_json_humanoid(json, mapping->joints, is_animal ? 0 : mapping->joint_count);
    add_json_animal(json, mapping->joints, is_animal ? mapping->joint_count : 0);
    lmb_buffer_text(json, "}");
}

void cli_describe_mappings(lmb_source *source, cli_mappings *mappings) {
    int count = 0;
    const lmb_mapping *list = lmb_source_mappings(source, &count, NULL);
    for (int i = 0; i < count; i++) {
        add_text(&mappings->text, &list[i]);
        add_json(&mappings->json, &list[i]);
    }
    for (int i = 0; i < lmb_source_describe(source).clip_count; i++) {
        const lmb_clip_quality quality = lmb_source_clip_quality(source, i);
        lmb_buffer_append(&mappings->qualities, &quality, sizeof quality);
    }
    mappings->text.failed = mappings->json.failed =
        !list || mappings->text.failed || mappings->json.failed || mappings->qualities.failed;
}

void cli_release_mappings(cli_mappings *mappings) {
    lmb_buffer_release(&mappings->text);
    lmb_buffer_release(&mappings->json);
    lmb_buffer_release(&mappings->qualities);
}

lmb_clip_quality cli_clip_quality(const cli_mappings *mappings, int clip) {
    lmb_clip_quality quality = {0};
    if ((size_t)clip < mappings->qualities.size / sizeof quality) {
        memcpy(&quality, mappings->qualities.data + (size_t)clip * sizeof quality, sizeof quality);
    }
    return quality;
}
