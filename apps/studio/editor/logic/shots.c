#include "shots.h"

#include "base/maths.h"
#include "markup.h"
#include "place.h"
#include "points.h"

/* A view, as a script writes it. */
typedef struct framing {
    char *at, *look, *fov;
} framing;

static void clear_framing(framing *self) {
    g_free(self->at);
    g_free(self->look);
    g_free(self->fov);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(framing, clear_framing)

static framing framing_of(lmb_movie *movie, lmb_camera view) {
    const lmb_terrain terrain = lmb_movie_scene(movie, 0).stage.terrain;
    view.eye.y -= lmb_terrain_height(&terrain, view.eye.x, view.eye.z);
    view.target.y -= lmb_terrain_height(&terrain, view.target.x, view.target.z);
    return (framing){editor_write_point(view.eye, editor_decimals(movie)),
                     editor_write_point(view.target, editor_decimals(movie)),
                     editor_write_number((double)(view.fov_radians * 180 / LMB_PI), 1)};
}

/* `seconds` is a key's time, and is left out of a camera. */
static char *write_view(const editor_patch *patch, const lmb_movie *movie, const char *name,
                        const framing *view, double seconds) {
    g_autofree char *time =
        g_str_equal(name, "key") ? editor_write_moment((editor_moment){seconds, NULL}) : NULL;
    return editor_write_element(
        patch, lmb_movie_describe(movie)->root, name,
        (const char *[]){"time", time, "at", view->at, "look", view->look, "fov", view->fov, NULL});
}

static void set_view(editor_patch *patch, const lmb_xml_element *element, const framing *view) {
    editor_set_attribute(patch, element, "at", view->at);
    editor_set_attribute(patch, element, "look", view->look);
    editor_set_attribute(patch, element, "fov", view->fov);
}

static void remove_all(editor_patch *patch, const lmb_xml_element *element,
                       const char *const *names) {
    for (; *names; names++) {
        editor_remove_attribute(patch, element, *names);
    }
}

/* What places a camera about its subject, and has no meaning in one that is placed by hand. */
static const char *const RIGGING[] = {"follow",   "orbit", "angle", "pitch",
                                      "distance", "speed", NULL};

static bool is_same_frame(const lmb_movie *movie, double one, double other) {
    return fabs(one - other) * lmb_movie_describe(movie)->frame_rate < 0.99;
}

void editor_make_shot(editor_patch *patch, lmb_movie *movie, lmb_camera view, double seconds) {
    const lmb_shot_info *shot = lmb_movie_shot(movie, editor_shot_at(movie, seconds));
    g_auto(framing) framed = framing_of(movie, view);
    if (!shot->element || !is_same_frame(movie, shot->start_seconds, seconds)) {
        g_autofree char *markup = write_view(patch, movie, "camera", &framed, 0);
        editor_add(patch, movie, markup,
                   (editor_place){lmb_movie_describe(movie)->root, .moment = {seconds, NULL}});
    } else if (shot->element->first_child) {
        editor_make_key(patch, movie, view, seconds);
    } else {
        remove_all(patch, shot->element, RIGGING);
        set_view(patch, shot->element, &framed);
    }
}

/* The keys that a shot begins with: where it stood at its start, unless that is the one to make. */
static char *first_keys(const editor_patch *patch, lmb_movie *movie, const lmb_shot_info *shot,
                        const framing *view, double elapsed) {
    g_autofree char *key = write_view(patch, movie, "key", view, elapsed);
    if (is_same_frame(movie, elapsed, 0)) {
        return g_steal_pointer(&key);
    }
    g_auto(framing) start = framing_of(movie, lmb_movie_scene(movie, shot->start_seconds).camera);
    g_autofree char *first = write_view(patch, movie, "key", &start, 0);
    return g_strjoin("\n", first, key, NULL);
}

static void begin_keys(editor_patch *patch, lmb_movie *movie, const lmb_shot_info *shot,
                       const framing *view, double elapsed) {
    g_autofree char *keys = first_keys(patch, movie, shot, view, elapsed);
    if (shot->element) {
        remove_all(patch, shot->element, RIGGING);
        remove_all(patch, shot->element, (const char *[]){"at", "look", "fov", NULL});
        editor_append_child(patch, shot->element, keys);
    } else {
        g_auto(editor_fragment) camera = editor_fragment_parse("<camera/>");
        editor_append_child(&camera.patch, camera.root, keys);
        g_autofree char *markup = editor_patch_result(&camera.patch);
        editor_add(patch, movie, markup, (editor_place){.near = lmb_movie_describe(movie)->root});
    }
    editor_patch_focus(patch, "key");
}

void editor_make_key(editor_patch *patch, lmb_movie *movie, lmb_camera view, double seconds) {
    const lmb_shot_info *shot = lmb_movie_shot(movie, editor_shot_at(movie, seconds));
    const double elapsed = fmax(seconds - shot->start_seconds, 0);
    g_auto(framing) framed = framing_of(movie, view);
    if (!shot->element || !shot->element->first_child) {
        begin_keys(patch, movie, shot, &framed, elapsed);
        return;
    }
    for (const lmb_xml_element *key = shot->element->first_child; key; key = key->next) {
        if (is_same_frame(movie, editor_number(key, "time", 0), elapsed)) {
            set_view(patch, key, &framed);
            return;
        }
    }
    g_autofree char *markup = write_view(patch, movie, "key", &framed, elapsed);
    editor_add(patch, movie, markup, (editor_place){shot->element, .moment = {seconds, NULL}});
}

/* The last key before the cut becomes the view at the cut, and keeps its target. */
static void carry_on_keys(editor_patch *copy, lmb_movie *movie, const editor_block *shot,
                          double seconds) {
    const double elapsed = seconds - shot->start_seconds;
    const char *look = NULL;
    for (const lmb_xml_element *key = shot->element->first_child; key; key = key->next) {
        const double time = editor_number(key, "time", 0) - elapsed;
        g_autofree char *written = editor_write_seconds(fmax(time, 0));
        look = editor_value(key, "look") ? editor_value(key, "look") : look;
        if (key->next && editor_number(key->next, "time", 0) - elapsed < EDITOR_INSTANT) {
            editor_remove_element(copy, key);
            continue;
        }
        editor_set_attribute(copy, key, "time", written);
        if (time < EDITOR_INSTANT) {
            g_auto(framing) cut = framing_of(movie, lmb_movie_scene(movie, seconds).camera);
            editor_set_attribute(copy, key, "at", cut.at);
            editor_set_attribute(copy, key, "fov", cut.fov);
            if (look) {
                editor_set_attribute(copy, key, "look", editor_is_point(look) ? cut.look : look);
            }
        }
    }
}

void editor_split_shot(editor_patch *patch, lmb_movie *movie, const editor_block *shot,
                       double seconds) {
    g_auto(editor_patch) copy = editor_patch_begin(patch->text);
    if (shot->element) {
        carry_on_keys(&copy, movie, shot, seconds);
    }
    g_autofree char *markup =
        shot->element ? editor_copy_element(&copy, shot->element) : g_strdup("<camera/>");
    editor_add(patch, movie, markup,
               (editor_place){lmb_movie_describe(movie)->root, .moment = {seconds, NULL}});
}
