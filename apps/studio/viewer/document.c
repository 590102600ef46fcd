#include "document.h"

#include "import/import.h"
#include "scene/portrait.h"

static void add_warning(void *context, const char *message) {
    const studio_document *self = context;
    g_ptr_array_add(self->warnings, g_strdup(message));
}

static void look_at_source(void *context, const lmb_source *source) {
    studio_document *self = context;
    self->default_clip = source->first_added_clip;
}

static void strike_first_pose(void *context, float seconds, lmb_pose *pose) {
    const studio_document *self = context;
    lmb_pose_sample(pose, lmb_model_clip(self->model, self->default_clip), seconds, LMB_WRAP_CLAMP);
}

static bool set_stage(studio_document *self, lmb_error *error) {
    const lmb_portrait_desc desc = {
        .model = self->model, .pose_at = strike_first_pose, .context = self, .aspect = 1};
    lmb_portrait *portrait = lmb_portrait_create(&desc, error);
    if (!portrait) {
        return false;
    }
    const lmb_scene scene = lmb_portrait_scene(portrait, 0);
    self->camera = scene.camera;
    self->stage = scene.stage;
    lmb_portrait_destroy(portrait);
    return true;
}

lmb_import_desc studio_import_desc(char **paths) {
    return (lmb_import_desc){.clip_paths = (const char *const *)paths + 1,
                             .clip_path_count = (int)g_strv_length(paths) - 1};
}

studio_document *studio_document_load(char **paths, lmb_error *error) {
    studio_document *self = g_new0(studio_document, 1);
    self->paths = g_strdupv(paths);
    self->warnings = g_ptr_array_new_with_free_func(g_free);
    lmb_import_desc desc = studio_import_desc(paths);
    desc.warn = add_warning;
    desc.context = self;
    self->model = lmb_import_inspected(paths[0], &desc, look_at_source, error);
    self->player = self->model ? lmb_player_create(self->model, NULL, error) : NULL;
    if (!self->player || !set_stage(self, error)) {
        studio_document_destroy(self);
        return NULL;
    }
    self->info = lmb_model_describe(self->model);
    self->model_from_joint = g_malloc0_n((gsize)self->info.joint_count + 1, sizeof(lmb_matrix));
    return self;
}

void studio_document_destroy(studio_document *document) {
    if (document) {
        lmb_player_destroy(document->player);
        lmb_model_destroy(document->model);
        g_free(document->model_from_joint);
        g_ptr_array_unref(document->warnings);
        g_strfreev(document->paths);
        g_free(document);
    }
}
