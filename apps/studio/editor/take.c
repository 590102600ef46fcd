#include "take.h"

#include "logic/confine.h"
#include "logic/paths.h"

#include <gio/gio.h>

editor_cache *editor_cache_new(void) {
    editor_cache *cache = g_rc_box_new(editor_cache);
    cache->models = lmb_model_cache_create(); /* without one, each movie makes its own */
    g_mutex_init(&cache->lock);
    return cache;
}

editor_cache *editor_cache_hold(editor_cache *cache) {
    return g_rc_box_acquire(cache);
}

static void clear_cache(void *cache) {
    lmb_model_cache_destroy(((editor_cache *)cache)->models);
    g_mutex_clear(&((editor_cache *)cache)->lock);
}

void editor_cache_release(editor_cache *cache) {
    if (cache) {
        g_rc_box_release_full(cache, clear_cache);
    }
}

editor_take *editor_take_new(const char *path, const char *text, editor_cache *cache) {
    editor_take *take = g_rc_box_new(editor_take);
    *take = (editor_take){.path = g_strdup(path),
                          .text = g_strdup(text),
                          .routes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                          .cache = cache ? editor_cache_hold(cache) : editor_cache_new()};
    return take;
}

editor_take *editor_take_hold(editor_take *take) {
    return g_rc_box_acquire(take);
}

static void clear_take(void *data) {
    editor_take *take = data;
    g_clear_pointer(&take->lanes, g_array_unref);
    lmb_movie_destroy(take->movie);
    editor_cache_release(take->cache);
    g_hash_table_unref(take->routes);
    g_strfreev(take->files);
    g_free(take->path);
    g_free(take->text);
}

void editor_take_release(editor_take *take) {
    if (take) {
        g_rc_box_release_full(take, clear_take);
    }
}

static lmb_bytes bytes_of(const char *text) {
    return (lmb_bytes){(const uint8_t *)text, text ? strlen(text) : 0};
}

static lmb_bytes find_route(void *context, const char *path) {
    const editor_take *take = context;
    g_autofree char *plain = g_canonicalize_filename(path, NULL);
    return bytes_of(g_hash_table_lookup(take->routes, plain));
}

bool editor_take_load(editor_take *take) {
    const lmb_movie_desc desc = {.text = bytes_of(take->text),
                                 .cache = take->cache->models,
                                 .route_text = find_route,
                                 .context = take,
                                 .only_from = editor_only_from()};
    g_mutex_lock(&take->cache->lock);
    take->movie = lmb_movie_load(take->path, &desc, &take->error);
    take->has_stale_cache = take->movie && desc.cache && lmb_model_cache_is_stale(desc.cache);
    g_mutex_unlock(&take->cache->lock);
    take->lanes = take->movie ? editor_lay_out(take->movie) : NULL;
    take->files = editor_named_files(take->path, take->text ? take->text : "");
    return take->movie != NULL;
}

static gboolean forget_model(void *model, void *value G_GNUC_UNUSED, void *picture) {
    studio_picture_forget(picture, model);
    return TRUE;
}

void editor_take_note_models(GHashTable *models, studio_picture *picture, const editor_take *before,
                             const editor_take *after) {
    if (before && (!after || after->cache != before->cache)) {
        g_hash_table_foreach_remove(models, forget_model, picture);
    }
    const lmb_movie_info *info = after ? lmb_movie_describe(after->movie) : NULL;
    for (int i = 0; info && i < info->role_count + info->prop_count; i++) {
        const lmb_model *model = i < info->role_count
                                     ? lmb_movie_role(after->movie, i)->model
                                     : lmb_movie_prop(after->movie, i - info->role_count)->model;
        g_hash_table_add(models, GSIZE_TO_POINTER((gsize)model));
    }
}

typedef struct load_job {
    editor_take *take;
    void (*loaded)(void *context, editor_take *take);
    void *context;
} load_job;

static void run_load_job(GTask *task, void *source G_GNUC_UNUSED, void *take,
                         GCancellable *cancellable G_GNUC_UNUSED) {
    g_task_return_boolean(task, editor_take_load(take));
}

static void finish_load_job(GObject *source G_GNUC_UNUSED, GAsyncResult *result G_GNUC_UNUSED,
                            void *data) {
    g_autofree load_job *self = data;
    self->loaded(self->context, self->take);
    editor_take_release(self->take);
    g_application_release(g_application_get_default());
}

void editor_take_load_aside(editor_take *take, void (*loaded)(void *context, editor_take *take),
                            void *context) {
    const load_job self = {editor_take_hold(take), loaded, context};
    g_application_hold(g_application_get_default());
    g_autoptr(GTask) task = g_task_new(NULL, NULL, finish_load_job, g_memdup2(&self, sizeof self));
    g_task_set_task_data(task, take, NULL);
    g_task_run_in_thread(task, run_load_job);
}
