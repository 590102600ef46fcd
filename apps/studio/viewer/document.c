#include "viewer/document.h"

#include "base/error.h"
#include "base/path.h"
#include "limber/source.h"
#include "scene/portrait.h"
#include "viewer/bind_pose.h"

viewer_request viewer_request_copy(const viewer_request *request) {
    return (viewer_request){g_strdupv(request->paths), g_strdup(request->joint_map_path),
                            request->tolerance, g_strdup(request->only_from),
                            g_strdup(request->graph_path)};
}

void viewer_request_clear(viewer_request *request) {
    g_strfreev(request->paths);
    g_free(request->joint_map_path);
    g_free(request->only_from);
    g_free(request->graph_path);
    *request = (viewer_request){0};
}

static lmb_import_desc import_desc_of(const viewer_request *request) {
    return (lmb_import_desc){.clip_paths = (const char *const *)request->paths + 1,
                             .clip_path_count = (int)g_strv_length(request->paths) - 1,
                             .joint_map_path = request->joint_map_path,
                             .tolerance = request->tolerance,
                             .only_from = request->only_from};
}

static void add_loss(void *context, const char *message) {
    GPtrArray *const *losses = context;
    if (*losses) {
        g_ptr_array_add(*losses, g_strdup(message));
    }
}

bool viewer_request_convert(const viewer_request *request, const char *path, GPtrArray *losses,
                            lmb_error *error) {
    GPtrArray *heard = NULL; /* until the reading is over */
    lmb_import_desc desc = import_desc_of(request);
    desc.warn = add_loss;
    desc.context = (void *)&heard;
    lmb_source *source = lmb_source_open(request->paths[0], &desc, error);
    heard = losses;
    const bool holds_graph = lmb_path_has_extension(path, ".limber");
    const lmb_export_desc writing = {.textures = LMB_STORE_RAW,
                                     .graph_path = holds_graph ? request->graph_path : NULL};
    const bool written = source && lmb_source_write(source, path, &writing, error);
    lmb_source_destroy(source);
    return written;
}

/* The window's title has named the first file, and the others need no folder. */
static void add_warning(void *context, const char *message) {
    const viewer_document *self = context;
    for (int i = 0; self->request.paths[i]; i++) {
        const char *path = self->request.paths[i];
        if (g_str_has_prefix(message, path) && g_str_has_prefix(message + strlen(path), ": ")) {
            message += i == 0 ? strlen(path) + 2 : (size_t)(lmb_path_name(path) - path);
            break;
        }
    }
    g_ptr_array_add(self->warnings, g_strdup(message));
}

/* Not the default clip, which may be an added one: all the clips share the floor that this gives.
 */
static void strike_first_pose(void *context, float seconds, lmb_pose *pose) {
    const viewer_document *self = context;
    lmb_pose_sample(pose, lmb_model_clip(self->model, 0), seconds, LMB_WRAP_CLAMP);
}

static bool set_stage(viewer_document *self, lmb_error *error) {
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

static void find_graph(viewer_document *self) {
    lmb_error error;
    self->graph = lmb_graph_create(self->model, NULL, &error);
    if (!self->graph && lmb_model_describe(self->model).has_graph) {
        add_warning(self, error.message);
    }
}

static bool study(viewer_document *self, lmb_error *error) {
    find_graph(self);
    self->info = lmb_model_describe(self->model);
    self->arena = (lmb_arena){.error = error, .subject = self->request.paths[0]};
    self->bind_pose = viewer_bind_pose(self->model, &self->arena);
    const bool studied = self->bind_pose &&
                         lmb_bone_tree_find(&self->bone_tree, self->model, &self->arena) &&
                         set_stage(self, error);
    self->arena.error = NULL;
    return studied;
}

viewer_document *viewer_document_load(const viewer_request *request, lmb_error *error) {
    viewer_document *self = g_atomic_rc_box_alloc0(sizeof *self);
    self->request = viewer_request_copy(request);
    self->warnings = g_ptr_array_new_with_free_func(g_free);
    lmb_import_desc desc = import_desc_of(request);
    desc.warn = add_warning;
    desc.context = self;
    lmb_source *source = lmb_source_open(request->paths[0], &desc, error);
    if (source) {
        self->default_clip = lmb_source_describe(source).first_added_clip;
        const lmb_export_desc cooking = {
            .check_loops = true, .textures = LMB_STORE_RAW, .graph_path = request->graph_path};
        self->model = lmb_source_cook(source, &cooking, error);
        lmb_source_destroy(source);
    }
    if (!self->model || !study(self, error)) {
        viewer_document_release(self);
        return NULL;
    }
    return self;
}

lmb_box viewer_document_bounds(const viewer_document *document,
                               const lmb_matrix *model_from_joint) {
    return document->info.index_count > 0
               ? lmb_skin_bounds(document->model, model_from_joint)
               : lmb_bone_tree_bounds(&document->bone_tree, model_from_joint);
}

viewer_document *viewer_document_share(viewer_document *document) {
    return (g_atomic_rc_box_acquire)(document); /* the macro needs typeof */
}

static void clear(void *data) {
    viewer_document *self = data;
    lmb_bake_destroy(self->bake);
    lmb_arena_release(&self->arena);
    lmb_graph_destroy(self->graph);
    lmb_model_destroy(self->model);
    g_ptr_array_unref(self->warnings);
    viewer_request_clear(&self->request);
}

void viewer_document_release(viewer_document *document) {
    if (document) {
        g_atomic_rc_box_release_full(document, clear);
    }
}
