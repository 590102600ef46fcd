#include "viewer/state.h"

#include "base/maths.h"
#include "viewer/pick.h"

#define USUAL_FRAME_RATE 30.0F
#define CROWD_ASPECT 1.2F

enum {
    MOST_FILM_FRAMES = 10000000,
    FEW_TRIANGLES = 100000 /* a crowd with no more has no need of coarser meshes */
};

/* ---- Time ---- */

static const lmb_clip *current_clip(const viewer_state *self) {
    return lmb_model_clip(self->document->model, self->clip);
}

lmb_clip_info viewer_clip(const viewer_state *self) {
    return current_clip(self) ? lmb_clip_describe(current_clip(self)) : (lmb_clip_info){0};
}

const char *viewer_subject(const viewer_state *self) {
    return self->plays_graph ? "Graph" : viewer_clip(self).name;
}

lmb_pose *viewer_pose(const viewer_state *self) {
    return lmb_player_pose(self->plays_graph ? self->graph_run->player : self->player);
}

float viewer_seconds(const viewer_state *self) {
    return lmb_player_layer(self->player, 0).seconds;
}

float viewer_frame_rate(const viewer_state *self) {
    const float own = viewer_clip(self).frame_rate;
    return self->settings.frame_rate > 0 ? self->settings.frame_rate
           : own > 0                     ? own
                                         : USUAL_FRAME_RATE;
}

int viewer_film_frame_count(const viewer_state *self) {
    const float frames = viewer_clip(self).seconds * viewer_frame_rate(self) / self->settings.speed;
    return (int)lmb_clamp(roundf(frames) + (self->settings.loops ? 0.0F : 1.0F), 1,
                          MOST_FILM_FRAMES);
}

bool viewer_is_moving(const viewer_state *self) {
    const bool clip_moves = current_clip(self) && (viewer_clip(self).seconds > 0 ||
                                                   lmb_player_layer(self->player, 0).fade < 1);
    return self->is_playing && !self->settings.shows_bind_pose && (self->plays_graph || clip_moves);
}

static void play(viewer_state *self, float start_seconds, float fade_seconds) {
    /* The very end of a loop would be its start again. */
    const float end = viewer_clip(self).seconds * (self->settings.loops ? 0.99999F : 1);
    const lmb_play_desc desc = {.fade_seconds = fade_seconds,
                                .wrap = self->settings.loops ? LMB_WRAP_LOOP : LMB_WRAP_CLAMP,
                                .start_seconds = lmb_clamp(start_seconds, 0, end)};
    lmb_player_play(self->player, current_clip(self), &desc);
}

static bool line_up(viewer_state *self, int size, lmb_error *error);

static void choose_clip(viewer_state *self, int clip) {
    self->clip = clip;
    self->offset_before_fade = self->offset;
    viewer_travel_set_clip(&self->travel, current_clip(self));
    if (self->crowd_preview) {
        line_up(self, self->crowd_size, NULL); /* failing that, the crowd keeps its clip */
    }
}

void viewer_fade_to(viewer_state *self, int clip) {
    const bool cuts = self->settings.shows_bind_pose || self->plays_graph;
    choose_clip(self, clip);
    play(self, 0, cuts ? 0 : self->settings.fade_seconds);
    self->is_playing = true;
    self->plays_graph = self->settings.shows_bind_pose = false;
}

void viewer_play_graph(viewer_state *self) {
    self->is_playing = self->plays_graph = true;
    self->settings.shows_bind_pose = false;
}

void viewer_rewind(viewer_state *self) {
    if (self->plays_graph) {
        viewer_graph_run_restart(self->graph_run);
        for (int i = 0; i < self->document->info.morph_count; i++) {
            viewer_hold_morph(self, i, self->held_morphs[i]);
        }
    }
    viewer_scrub(self, 0);
}

void viewer_toggle_playing(viewer_state *self) {
    self->is_playing = !self->is_playing || self->settings.shows_bind_pose;
    self->settings.shows_bind_pose = false;
    if (self->is_playing && lmb_player_layer(self->player, 0).finished) {
        play(self, 0, 0);
    }
}

void viewer_scrub(viewer_state *self, float seconds) {
    self->is_playing = self->settings.shows_bind_pose = false;
    play(self, seconds, 0);
}

/* A loop steps from its last frame round to its first. */
void viewer_step(viewer_state *self, int frames) {
    const float rate = viewer_frame_rate(self);
    if (self->plays_graph) {
        self->is_playing = self->settings.shows_bind_pose = false;
        viewer_graph_run_advance(self->graph_run, (float)lmb_max_int(frames, 0) / rate);
        return;
    }
    const float last = ceilf(viewer_clip(self).seconds * rate - 0.01F);
    const float seconds = viewer_seconds(self);
    const float now = seconds > 0.9999F * viewer_clip(self).seconds ? last : roundf(seconds * rate);
    float frame = now + (float)frames;
    if (self->settings.loops) {
        frame -= floorf(frame / (last + 1)) * (last + 1);
    }
    viewer_scrub(self, frame / rate);
}

void viewer_set_loops(viewer_state *self, bool loops) {
    self->settings.loops = loops;
    play(self, viewer_seconds(self), 0);
}

void viewer_hold_morph(viewer_state *self, int morph, float weight) {
    self->held_morphs[morph] = weight;
    const bool is_held = !isnan(weight);
    lmb_player_set_morph(self->player, morph, is_held ? weight : 0, is_held ? 1.0F : 0.0F);
    if (self->graph_run) {
        lmb_player_set_morph(self->graph_run->player, morph, is_held ? weight : 0,
                             is_held ? 1.0F : 0.0F);
    }
}

/* A bind pose is often wider than a clip, or elsewhere. But one who has zoomed or panned to some
 * part wants to go on seeing that. */
static void reframe_for_bind_pose(viewer_state *self) {
    const bool is_framed = self->orbit.distance == self->framed.distance &&
                           lmb_vec3_distance(self->orbit.target, self->framed.target) == 0;
    if (is_framed && self->was_bind_pose != self->settings.shows_bind_pose) {
        viewer_frame(self);
    }
    self->was_bind_pose = self->settings.shows_bind_pose;
}

static void advance_clip(viewer_state *self, float seconds) {
    lmb_player_set_speed(self->player, 0, self->settings.speed);
    lmb_player_update(self->player, seconds);
    const lmb_layer_info layer = lmb_player_layer(self->player, 0);
    self->is_playing = self->is_playing && layer.clip && !(layer.finished && layer.fade >= 1);
    lmb_pose_joint_matrices(viewer_pose(self), self->model_from_joint);
    self->offset = lmb_vec3_lerp(self->offset_before_fade,
                                 viewer_travel_offset(&self->travel, layer.seconds), layer.fade);
}

/* While no time passes the graph decides nothing, so a trigger keeps until the next step. */
static void advance_graph(viewer_state *self, float seconds) {
    viewer_graph_run *run = self->graph_run;
    if (seconds > 0) {
        viewer_graph_run_advance(run, seconds * self->settings.speed);
    } else {
        lmb_player_evaluate(run->player);
    }
    viewer_graph_run_joints(run, self->document->info.joint_count, self->model_from_joint);
    self->offset = run->followed;
}

static void strike_bind_pose(viewer_state *self) {
    lmb_pose *pose = viewer_pose(self);
    const viewer_document *document = self->document;
    memcpy(self->model_from_joint, document->bind_pose,
           (size_t)document->info.joint_count * sizeof(lmb_matrix));
    for (int i = 0; i < document->info.morph_count; i++) {
        const float held = self->held_morphs[i];
        lmb_pose_set_morph_weight(
            pose, i, isnan(held) ? lmb_model_morph(document->model, i).rest_weight : held);
    }
    self->offset = (lmb_vec3){0};
}

void viewer_advance(viewer_state *self, float seconds) {
    (self->plays_graph ? advance_graph : advance_clip)(self, viewer_is_moving(self) ? seconds : 0);
    if (self->settings.shows_bind_pose) {
        strike_bind_pose(self);
    }
    reframe_for_bind_pose(self);
}

/* ---- The crowd ---- */

static bool line_up(viewer_state *self, int size, lmb_error *error) {
    lmb_crowd_preview *crowd_preview = NULL;
    if (size > 1) {
        const lmb_crowd_preview_desc desc = {.model = self->document->model,
                                             .bake = self->document->bake,
                                             .count = size,
                                             .clip = &self->document->bake->clips[self->clip],
                                             .aspect = CROWD_ASPECT};
        crowd_preview = lmb_crowd_preview_create(&desc, error);
        if (!crowd_preview) {
            return false;
        }
    }
    lmb_crowd_preview_destroy(self->crowd_preview);
    self->crowd_preview = crowd_preview;
    self->crowd_size = size;
    self->plays_graph = self->plays_graph && size == 1;
    return true;
}

static void look_from_home(viewer_state *self) {
    self->orbit = studio_orbit_from_camera(&self->document->camera);
    viewer_frame(self);
}

bool viewer_set_crowd(viewer_state *self, int size, lmb_error *error) {
    if (!line_up(self, size, error)) {
        return false;
    }
    look_from_home(self);
    return true;
}

/* ---- The picture ---- */

void viewer_set_follows(viewer_state *self, bool follows) {
    self->settings.follows = follows;
    if (!self->crowd_preview && (self->travel.travels || lmb_vec3_length(self->offset) > 0)) {
        viewer_frame(self);
    }
}

/* There is no telling what a graph will play, so this leaves room to raise an arm or turn. */
static lmb_box graph_bounds(const viewer_state *self) {
    const lmb_box now = viewer_document_bounds(self->document, self->model_from_joint);
    const float reach = 0.3F * lmb_box_longest_side(now);
    const lmb_vec3 away = self->settings.follows ? self->offset : (lmb_vec3){0};
    const lmb_box room = {lmb_vec3_sub(now.min, (lmb_vec3){reach, 0, reach}),
                          lmb_vec3_add(now.max, (lmb_vec3){reach, reach / 2, reach})};
    return lmb_box_move(room, lmb_vec3_scale(away, -1));
}

void viewer_frame(viewer_state *self) {
    const viewer_document *document = self->document;
    if (self->crowd_preview) {
        const lmb_scene scene = lmb_crowd_preview_scene(self->crowd_preview, 0);
        self->orbit = studio_orbit_from_camera(&scene.camera);
    } else if (self->settings.shows_bind_pose) {
        studio_orbit_frame(&self->orbit, viewer_document_bounds(document, document->bind_pose));
    } else if (self->plays_graph) {
        studio_orbit_frame(&self->orbit, graph_bounds(self));
    } else {
        studio_orbit_frame(&self->orbit,
                           viewer_travel_bounds(&self->travel, self->settings.follows));
    }
    self->framed = self->orbit;
}

/* The joint itself, or else the nearest above it that is not a helper; or -1. */
static int shown_joint(const lmb_model *model, int joint) {
    while (joint >= 0 && lmb_model_joint(model, joint).kind == LMB_JOINT_HELPER) {
        joint = lmb_model_joint(model, joint).parent;
    }
    return joint;
}

lmb_transform viewer_joint_transform(const viewer_state *self, int joint) {
    const lmb_model *model = self->document->model;
    const int own_parent = lmb_model_joint(model, joint).parent;
    const int parent = shown_joint(model, own_parent);
    if (parent == own_parent && !self->settings.shows_bind_pose) {
        return lmb_pose_joint(viewer_pose(self), joint);
    }
    lmb_matrix parent_from_model = LMB_MATRIX_IDENTITY;
    if (parent >= 0) {
        lmb_matrix_invert(&self->model_from_joint[parent], &parent_from_model);
    }
    const lmb_matrix own = lmb_matrix_mul(&parent_from_model, &self->model_from_joint[joint]);
    return lmb_transform_from_matrix(&own);
}

static lmb_figure figure_of(const viewer_state *self) {
    lmb_figure figure = lmb_figure_of(self->document->model, self->model_from_joint);
    figure.morph_weights = lmb_pose_morph_weights(viewer_pose(self));
    figure.skinning = self->settings.skinning;
    figure.show = (figure.show & LMB_SHOW_MESH ? self->settings.show : figure.show) |
                  (self->joint >= 0 ? LMB_SHOW_PICKED : 0U);
    figure.picked_joint = self->joint;
    return figure;
}

static bool shows_crowd(const viewer_state *self) {
    return self->crowd_preview && !self->settings.shows_bind_pose;
}

void viewer_pick(viewer_state *self, const studio_lens *lens, lmb_vec2 pixel) {
    if (!shows_crowd(self)) {
        const lmb_figure figure = figure_of(self);
        self->joint = shown_joint(
            figure.model, viewer_pick_joint(&figure, &self->document->bone_tree, lens, pixel));
    }
}

lmb_scene viewer_scene(viewer_state *self, float aspect) {
    studio_orbit orbit = self->orbit;
    lmb_scene scene;
    if (shows_crowd(self)) {
        scene = lmb_crowd_preview_scene(self->crowd_preview, viewer_seconds(self));
        self->crowd = scene.crowds[0];
        self->crowd.skinning = self->settings.skinning;
        self->crowd.has_wireframe = self->settings.show & LMB_SHOW_WIREFRAME;
        self->crowd.has_full_detail =
            self->document->info.index_count / 3 <= FEW_TRIANGLES / self->crowd_size;
        scene.crowds = &self->crowd;
    } else {
        self->figure = figure_of(self);
        scene = (lmb_scene){
            .stage = self->document->stage, .figures = &self->figure, .figure_count = 1};
        const lmb_vec3 spot = lmb_vec3_add(self->travel.home, self->offset);
        if (self->settings.shows_bind_pose) { /* which was not made to stand anywhere */
            scene.stage.backdrop.sinking_depth = 0;
        }
        scene.stage.backdrop.pool.x = spot.x;
        scene.stage.backdrop.pool.z = spot.z;
        orbit.target =
            self->settings.follows ? lmb_vec3_add(orbit.target, self->offset) : orbit.target;
    }
    scene.camera = studio_orbit_camera(&orbit, aspect);
    return scene;
}

/* ---- Opening ---- */

static bool begin(viewer_state *self, viewer_settings settings, viewer_document *document,
                  lmb_error *error) {
    const lmb_model_info *info = &document->info;
    *self = (viewer_state){
        .settings = settings,
        .document = viewer_document_share(document),
        .joint = -1,
        .crowd_size = 1,
        .player = lmb_player_create(document->model, NULL, error),
        .model_from_joint = g_malloc0_n((gsize)info->joint_count + 1, sizeof(lmb_matrix)),
        .held_morphs = g_malloc_n((gsize)info->morph_count + 1, sizeof(float)),
    };
    for (int i = 0; i < info->morph_count; i++) {
        self->held_morphs[i] = NAN;
    }
    if (self->player && document->graph) {
        self->graph_run = viewer_graph_run_new(document, error);
        if (!self->graph_run) {
            return false;
        }
    }
    return self->player && viewer_travel_begin(&self->travel, document, error);
}

void viewer_state_close(viewer_state *self) {
    lmb_crowd_preview_destroy(self->crowd_preview);
    viewer_travel_end(&self->travel);
    lmb_player_destroy(self->player);
    viewer_graph_run_free(self->graph_run);
    g_free(self->model_from_joint);
    g_free(self->held_morphs);
    viewer_document_release(self->document);
    *self = (viewer_state){.settings = self->settings};
}

/* Names carry things over, since the files may have gained or lost some. */
static void keep_view(viewer_state *self, const viewer_state *last) {
    const lmb_model *model = self->document->model;
    const lmb_model *old = last->document->model;
    self->orbit = last->orbit;
    self->framed = last->framed;
    self->was_bind_pose = last->was_bind_pose;
    self->joint =
        last->joint < 0 ? -1 : lmb_model_find_joint(model, lmb_model_joint(old, last->joint).name);
    for (int i = 0; i < last->document->info.morph_count; i++) {
        const int morph = lmb_model_find_morph(model, lmb_model_morph(old, i).name);
        if (morph >= 0) {
            viewer_hold_morph(self, morph, last->held_morphs[i]);
        }
    }
}

static void keep_time(viewer_state *self, const viewer_state *last) {
    const char *name = viewer_clip(last).name;
    const lmb_model *model = self->document->model;
    const lmb_clip *same = name ? lmb_model_find_clip(model, name) : NULL;
    for (int i = 0; i < self->document->info.clip_count; i++) {
        if (lmb_model_clip(model, i) == same) {
            choose_clip(self, i);
        }
    }
    self->is_playing = last->is_playing;
    self->settings.shows_bind_pose = last->settings.shows_bind_pose;
    play(self, viewer_seconds(last), 0);
}

/* The first clip that is not the old model's at that place, or -1. It need not be the last: a
 * file's go before the mannequin's game clips. */
static int first_new_clip(const lmb_model *old, const lmb_model *model) {
    for (int i = 0; lmb_model_clip(model, i); i++) {
        const lmb_clip *before = lmb_model_clip(old, i);
        if (!before || !g_str_equal(lmb_clip_describe(before).name,
                                    lmb_clip_describe(lmb_model_clip(model, i)).name)) {
            return i;
        }
    }
    return -1;
}

bool viewer_state_open(viewer_state *self, viewer_document *document, lmb_error *error) {
    viewer_state next;
    if (!begin(&next, self->settings, document, error)) {
        viewer_state_close(&next);
        return false;
    }
    char **paths = document->request.paths;
    char **old_paths = self->document ? self->document->request.paths : NULL;
    const bool is_same = old_paths && g_str_equal(old_paths[0], paths[0]);
    const bool has_more = is_same && g_strv_length(paths) != g_strv_length(old_paths);
    const int new_clip = has_more ? first_new_clip(self->document->model, document->model) : -1;
    choose_clip(&next, new_clip >= 0 ? new_clip : document->default_clip);
    play(&next, 0, 0);
    next.is_playing = true;
    next.settings.shows_bind_pose = false;
    const bool had_graph = is_same && self->graph_run;
    if (next.graph_run && had_graph) {
        viewer_graph_run_take_over(next.graph_run, self->graph_run);
    }
    next.plays_graph = next.graph_run && new_clip < 0 && (!had_graph || self->plays_graph);
    if (is_same) {
        keep_view(&next, self);
    }
    if (is_same && !has_more) {
        keep_time(&next, self);
    }
    next.is_playing |= next.plays_graph && !had_graph;
    viewer_advance(&next, 0);
    if (!is_same || self->crowd_preview) {
        look_from_home(&next);
    } else if (has_more || next.plays_graph != self->plays_graph) {
        viewer_frame(&next); /* what is new may leap */
    }
    viewer_state_close(self);
    *self = next;
    return true;
}

bool viewer_state_copy(viewer_state *copy, const viewer_state *self, lmb_error *error) {
    if (!begin(copy, self->settings, self->document, error)) {
        return false;
    }
    const lmb_model_info *info = &self->document->info;
    copy->orbit = self->orbit;
    copy->joint = self->joint;
    for (int i = 0; i < info->morph_count; i++) {
        viewer_hold_morph(copy, i, self->held_morphs[i]);
    }
    choose_clip(copy, self->clip);
    play(copy, viewer_seconds(self), 0);

    /* The player cannot be put in the middle of a fade, but its pose can. */
    lmb_pose_copy(viewer_pose(copy), viewer_pose(self));
    memcpy(copy->model_from_joint, self->model_from_joint,
           (size_t)info->joint_count * sizeof(lmb_matrix));
    copy->offset = self->offset;
    return line_up(copy, self->crowd_size, error);
}
