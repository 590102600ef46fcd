#include "movie/models.h"

#include "base/path.h"
#include "limber/import.h"

#include <string.h>

enum {
    MOST_CLIP_FILES = 256 /* of one role */
};

/* A model with one joint map, and the clip files of all the roles that share it. */
typedef struct shared_model {
    const char *map_path; /* or NULL */
    const char **paths;   /* the model's, and then the clip files */
    size_t *offsets;      /* of the attribute that first named each */
    int path_count, offset_count;
    lmb_table clip_files; /* the index of each in those */
    lmb_asset *asset;
} shared_model;

struct lmb_models {
    lmb_movie *movie;
    const lmb_reading *reading;
    shared_model *shared;
    int count;
    lmb_table keys;
};

static const char *path_of(const lmb_reading *reading, const char *name) {
    return lmb_is_built_in_asset(name) ? name
                                       : lmb_path_beside(reading->arena, reading->path, name);
}

static bool add_path(lmb_arena *arena, shared_model *model, const char *path, size_t offset) {
    return LMB_APPEND(arena, model->paths, model->path_count, path) &&
           LMB_APPEND(arena, model->offsets, model->offset_count, offset);
}

static bool is_mannequin(const lmb_xml_element *element, const char *name) {
    return strcmp(lmb_read_string(element, name, LMB_MANNEQUIN), LMB_MANNEQUIN) == 0;
}

/* The mannequin's game clips go behind those of any other file, and give way to their namesakes. So
 * a role that has them shares a model only with those that name the very same files. */
static bool has_mannequin_clips(const lmb_xml_element *role) {
    bool has = is_mannequin(role, "model");
    for (const lmb_xml_element *at = role->first_child; at && !has; at = at->next) {
        has = lmb_xml_is(at, "clips") && is_mannequin(at, "file");
    }
    return has;
}

/* The same for elements that share a model. It has no data if memory runs out. */
static lmb_bytes key_of(lmb_arena *arena, const lmb_xml_element *element, const char *path) {
    lmb_buffer key = {0};
    lmb_buffer_format(&key, "%s%c%s", path, '\0', lmb_read_string(element, "map", ""));
    const lmb_xml_element *at = has_mannequin_clips(element) ? element->first_child : NULL;
    for (; at; at = at->next) {
        if (lmb_xml_is(at, "clips")) {
            lmb_buffer_format(&key, "%c%s", '\0', lmb_read_string(at, "file", ""));
        }
    }
    if (key.failed) {
        lmb_set_error(arena->error, LMB_ERROR_MEMORY, "%s: out of memory", arena->subject);
    }
    const lmb_bytes kept = {key.failed ? NULL : lmb_arena_copy(arena, key.data, key.size, 1),
                            key.size};
    lmb_buffer_release(&key);
    return kept;
}

/* Finds the element's, or adds it. NULL if memory runs out. */
static shared_model *model_of(lmb_models *models, const lmb_xml_element *element) {
    const lmb_reading *reading = models->reading;
    const char *usual = lmb_attribute_rule_for(lmb_rule_of(element), "model")->fallback;
    const char *path = path_of(reading, lmb_read_string(element, "model", usual));
    const lmb_bytes key = path ? key_of(reading->arena, element, path) : (lmb_bytes){0};
    if (!key.data) {
        return NULL;
    }
    const int index = lmb_table_add(&models->keys, key.data, key.size, models->count);
    if (index == models->count) {
        shared_model model = {.clip_files = {.arena = reading->arena}};
        if (lmb_xml_find(element, "map")) {
            model.map_path =
                lmb_path_beside(reading->arena, reading->path, lmb_read_string(element, "map", ""));
        }
        if (!add_path(reading->arena, &model, path, lmb_offset_of(element, "model")) ||
            !LMB_APPEND(reading->arena, models->shared, models->count, model)) {
            return NULL;
        }
    }
    return index < 0 ? NULL : &models->shared[index];
}

/* Finds the file of a <clips> among the model's paths, or adds it. -1 if memory runs out. */
static int clip_file_of(const lmb_reading *reading, shared_model *model,
                        const lmb_xml_element *clips) {
    const char *path = path_of(reading, lmb_read_string(clips, "file", ""));
    const int index =
        path ? lmb_table_add(&model->clip_files, path, strlen(path), model->path_count) : -1;
    const bool is_new = index == model->path_count;
    return !is_new || add_path(reading->arena, model, path, lmb_offset_of(clips, "file")) ? index
                                                                                          : -1;
}

lmb_models *lmb_gather_models(lmb_movie *movie, const lmb_reading *reading) {
    lmb_models *models = LMB_NEW(reading->arena, lmb_models, 1);
    if (!models) {
        return NULL;
    }
    *models = (lmb_models){movie, reading, .keys = {.arena = reading->arena}};
    for (const lmb_xml_element *role = movie->info.root->first_child; role; role = role->next) {
        shared_model *model = lmb_xml_count(role, "clips") > 0 ? model_of(models, role) : NULL;
        int count = 0;
        for (const lmb_xml_element *at = role->first_child; at && model && lmb_reading_ok(reading);
             at = at->next) {
            if (lmb_xml_is(at, "clips") && clip_file_of(reading, model, at) > 0 &&
                ++count > MOST_CLIP_FILES) {
                lmb_set_fault(reading, at->start, "a role is limited to %d clip files",
                              MOST_CLIP_FILES);
            }
        }
    }
    return lmb_reading_ok(reading) ? models : NULL;
}

void lmb_pass_on_warnings(lmb_movie *movie, const lmb_asset *asset) {
    const char *text = (const char *)asset->warnings.data;
    for (size_t at = 0; at < asset->warnings.size; at += strlen(text + at) + 1) {
        lmb_movie_warn(movie, "%s", text + at);
    }
}

static bool is_about(const char *message, const char *path) {
    return path && strncmp(message, path, strlen(path)) == 0 && message[strlen(path)] == ':';
}

/* A failed import is put down to the file that its message starts with, or else to the model. */
static size_t offset_to_blame(const shared_model *model, const lmb_xml_element *element,
                              const char *message) {
    for (int i = 1; i < model->path_count; i++) {
        if (is_about(message, model->paths[i])) {
            return model->offsets[i];
        }
    }
    return lmb_offset_of(element, is_about(message, model->map_path) ? "map" : "model");
}

lmb_asset *lmb_read_asset(lmb_models *models, const lmb_xml_element *element) {
    const lmb_reading *reading = models->reading;
    shared_model *model = model_of(models, element);
    if (!model || !lmb_reading_ok(reading)) {
        return NULL;
    }
    if (!model->asset) {
        const lmb_asset_files files = {model->paths, model->path_count, model->map_path,
                                       reading->only_from};
        lmb_error error;
        model->asset = lmb_asset_load(models->movie->cache, &files, &error);
        if (model->asset) {
            lmb_pass_on_warnings(models->movie, model->asset);
        } else {
            lmb_set_fault(reading, offset_to_blame(model, element, error.message), "%s",
                          error.message);
        }
    }
    return model->asset;
}

static bool add_clips(lmb_arena *arena, lmb_role *role, int first, int end) {
    bool added = true;
    for (int clip = first; added && clip < end; clip++) {
        added = LMB_APPEND(arena, role->clips, role->info.clip_count, clip);
    }
    return added;
}

bool lmb_list_clips(lmb_models *models, lmb_role *role) {
    const lmb_reading *reading = models->reading;
    const lmb_xml_element *element = role->info.element;
    if (has_mannequin_clips(element)) {
        return add_clips(reading->arena, role, 0, lmb_model_describe(role->info.model).clip_count);
    }
    const int *ends = role->asset->clip_ends;
    shared_model *model = model_of(models, element);
    bool listed = model && add_clips(reading->arena, role, 0, ends[0]);
    for (const lmb_xml_element *at = element->first_child; at && listed; at = at->next) {
        if (lmb_xml_is(at, "clips")) {
            const int file = clip_file_of(reading, model, at);
            listed = file > 0 && add_clips(reading->arena, role, ends[file - 1], ends[file]);
        }
    }
    return listed;
}
