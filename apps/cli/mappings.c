#include "mappings.h"

#include "base/path.h"
#include "base/text.h"
#include "source/retarget/adopt.h"

#include <stdio.h>

static void add_text(lmb_buffer *text, const lmb_mapping *mapping) {
    if (mapping->use == LMB_MAPPING_COPIED) {
        char name[256];
        snprintf(name, sizeof name, "%s", lmb_path_name(mapping->path));
        lmb_make_printable(name);
        lmb_buffer_format(text, "\n# %s is copied track by track.\n", name);
    } else if (mapping->section) {
        lmb_buffer_format(text, "\n%s%s",
                          mapping->use == LMB_MAPPING_RETARGETED ? "# Retargeted:\n" : "",
                          mapping->section);
    }
}

static void add_json_joint(lmb_buffer *json, const lmb_mapping *mapping, int role) {
    lmb_buffer_format(json, "{\"index\": %d, \"name\": ", mapping->indices[role]);
    lmb_buffer_json_string(json, mapping->names[role]);
    lmb_buffer_text(json, "}");
}

static void add_json_column(lmb_buffer *json, const char *key, const lmb_mapping *mapping,
                            int first, int end) {
    lmb_buffer_format(json, ", \"%s\": [", key);
    for (int role = first; role < end && mapping->names[role]; role++) {
        lmb_buffer_text(json, role > first ? ", " : "");
        add_json_joint(json, mapping, role);
    }
    lmb_buffer_text(json, "]");
}

static void add_json(lmb_buffer *json, const lmb_mapping *mapping) {
    static const char *const uses[] = {[LMB_MAPPING_MODEL] = "model",
                                       [LMB_MAPPING_COPIED] = "copied",
                                       [LMB_MAPPING_RETARGETED] = "retargeted"};
    lmb_buffer_format(json, "%s\n    {\"file\": ", json->size ? "," : "");
    lmb_buffer_json_string(json, mapping->path);
    lmb_buffer_format(json, ", \"use\": \"%s\", \"roles\": {", uses[mapping->use]);
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        char name[LMB_ROLE_NAME_SIZE];
        if (mapping->names[role] && lmb_role_name(role, name)) {
            lmb_buffer_format(json, "%s\"%s\": ", role == LMB_ROLE_HIPS ? "" : ", ", name);
            add_json_joint(json, mapping, role);
        }
    }
    lmb_buffer_text(json, "}");
    add_json_column(json, "spine", mapping, LMB_ROLE_SPINE, LMB_ROLE_CHEST);
    add_json_column(json, "neck", mapping, LMB_ROLE_NECK, LMB_ROLE_HEAD);
    lmb_buffer_text(json, "}");
}

void cli_describe_mappings(const lmb_source *source, cli_mappings *mappings) {
    if (source->joint_count == 0) {
        return; /* a .limber file that is used as it is */
    }
    /* With no clip files, importing has had no reason to look for a humanoid. */
    lmb_source view = *source;
    view.arena = (lmb_arena){0};
    lmb_adopter adopter;
    const bool found =
        view.mapping_count > 0 || lmb_begin_adopting(&adopter, &view, &(lmb_joint_map){0});
    for (int i = 0; i < view.mapping_count; i++) {
        add_text(&mappings->text, &view.mappings[i]);
        add_json(&mappings->json, &view.mappings[i]);
    }
    mappings->text.failed = mappings->json.failed =
        !found || mappings->text.failed || mappings->json.failed;
    lmb_source_release(&view);
}
