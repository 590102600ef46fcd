#include "movie/actions.h"

#include "limber/body.h"
#include "movie/cues.h"
#include "movie/marks.h"
#include "movie/role_clips.h"
#include "movie/role_state.h"

#define FADE_SECONDS 0.25F
#define SECONDS_PER_RADIAN 0.3F /* of a turn, on the spot or into a move */
#define SIZES_PER_SECOND 0.75F  /* the speed of what has no stride */
#define STRANGE_RATE 4.0        /* a clip this many times too fast or too slow looks wrong */

static bool take_steps(const lmb_timeline *line, int count) {
    return lmb_take_steps(line->movie, line->reading, line->offset, count);
}

static const lmb_gait *read_gait(const lmb_timeline *line, const lmb_xml_element *element,
                                 const lmb_gait *fallback) {
    return lmb_read_gait(line->reading, element, "clip", line->role, fallback);
}

/* ---- Joining actions up ---- */

static lmb_action *last_action(const lmb_timeline *line) {
    const int count = line->role->info.action_count;
    return count > 0 ? &line->role->actions[count - 1] : NULL;
}

/* An action on the spot, in the role's own time and place. */
static lmb_action begin(const lmb_timeline *line, lmb_action_kind kind, const lmb_gait *gait) {
    return (lmb_action){
        .info = {kind, line->element, .start_seconds = line->role->info.seconds,
                 .clip_to = gait ? (double)gait->seconds : 0, .clip_rate = 1},
        .heading_radians = line->spot.heading_radians,
        .gait = gait,
        .clip_end = HUGE_VAL,
        .is_stride = kind == LMB_ACTION_MOVE,
        .facing_radians = line->role->facing_radians,
        .fade_seconds = FADE_SECONDS,
        .opener = line->role->info.action_count,
    };
}

static bool is_stance(const lmb_action *action) {
    return action->foot_lock == LMB_FOOT_LOCK_ALWAYS;
}

static double clip_time_reached(const lmb_action *action) {
    return action->clip_start + action->info.clip_rate * action->info.seconds;
}

static lmb_action begin_holding(const lmb_timeline *line, lmb_action_kind kind) {
    const lmb_action *last = last_action(line);
    lmb_action action = begin(line, kind, last ? last->gait : line->role->walk);
    action.info.clip_rate = 0;
    if (last) {
        action.facing_radians = last->facing_radians;
        action.info.clip_from = last->info.clip_from;
        action.info.clip_to = last->info.clip_to;
    }
    return action;
}

/* What stands in for an idle clip. A humanoid borrows the mannequin's. Any other figure, and a
 * crowd, stops where its stride has its feet together. */
static lmb_action begin_stance(const lmb_timeline *line, lmb_action action) {
    const lmb_role *role = line->role;
    const lmb_body_info body = lmb_model_body(role->info.model);
    action.clip_start = action.gait->passing_seconds;
    if (body.kind == LMB_BODY_HUMANOID && role->info.member_count == 0) {
        action = begin(line, action.info.kind,
                       lmb_asset_borrow_idle(role->asset, &line->reading->error->error));
        action.facing_radians = atan2f(body.front.x, body.front.z);
    }
    action.foot_lock = LMB_FOOT_LOCK_ALWAYS;
    return action;
}

/* In the element's clip, which may be NULL, or else in the role's idle one. Without either, a role
 * holds the pose that it has, unless that is in the middle of a stride. */
static lmb_action begin_standing(lmb_timeline *line, lmb_action_kind kind,
                                 const lmb_xml_element *element) {
    const lmb_gait *usual = line->is_holding ? NULL : line->role->idle;
    const lmb_gait *gait = element ? read_gait(line, element, usual) : usual;
    if (gait) {
        line->is_holding = false;
        return begin(line, kind, gait);
    }
    const lmb_action *last = last_action(line);
    const lmb_action held = begin_holding(line, kind);
    if (!held.gait) {
        return held;
    }
    const bool is_in_stride = (!last || last->is_stride) && held.gait->speed > 0 &&
                              lmb_model_body(line->role->info.model).foot_count > 0;
    return is_in_stride || (last && is_stance(last)) ? begin_stance(line, held) : held;
}

static bool is_one_shot(const lmb_action *action) {
    return isfinite(action->clip_end);
}

/* A play that starts at the time in the clip where the one before it stopped. */
static bool resumes(const lmb_action *action, const lmb_action *last, double reached) {
    const float stopped = lmb_loop_time(reached, last->info.clip_from, last->info.clip_to);
    return action->info.kind == LMB_ACTION_PLAY && action->gait == last->gait &&
           action->info.clip_from > 0 && fabs((double)stopped - action->info.clip_from) < 2e-3;
}

/* A clip that is already playing carries on, and one stride takes over from another in step. */
static void follow_on(lmb_action *action, lmb_action *last) {
    const double reached = clip_time_reached(last);
    const bool both_move = action->is_stride && last->is_stride;
    const bool same_loop = action->gait == last->gait && !is_one_shot(action) &&
                           action->facing_radians == last->facing_radians &&
                           is_stance(action) == is_stance(last) &&
                           action->info.clip_from == last->info.clip_from &&
                           action->info.clip_to == last->info.clip_to;
    if (same_loop) {
        action->clip_start = reached;
        action->opener = last->opener;
    } else if (resumes(action, last, reached)) {
        action->opener = last->opener;
    } else if (both_move && action->gait && last->gait && last->gait->seconds > 0) {
        action->clip_start = reached * (double)(action->gait->seconds / last->gait->seconds);
    } else if (last->is_stride) {
        last->clip_end = reached; /* feet that walked on as it fades would slide */
    } else if (action->is_stride && action->gait && action->gait->speed > 0) {
        action->clip_start = action->gait->passing_seconds;
    }
}

/* Feet that are meant to slide, as in a glide or a walk on the spot, are not locked. */
static lmb_foot_lock foot_lock_of(const lmb_action *action) {
    const bool strides = action->gait && action->gait->speed > 0 && action->info.clip_rate > 0;
    const bool travels = action->info.route.length > 0;
    const bool slides = action->is_stride ? travels && !strides : strides && !travels;
    return slides || !action->gait ? LMB_FOOT_LOCK_NEVER : LMB_FOOT_LOCK_IN_CONTACTS;
}

static bool append(lmb_timeline *line, lmb_action action) {
    lmb_role *role = line->role;
    lmb_arena *arena = line->reading->arena;
    if (!(role->info.seconds + action.info.seconds <= LMB_LONG)) {
        lmb_set_fault(line->reading, line->offset, "the movie runs past the limit of %d hours",
                      LMB_MAX_MOVIE_SECONDS / 3600);
    }
    if (!take_steps(line, 1) ||
        (!action.info.route.points && !lmb_route_through(&action.info.route, &line->spot.position,
                                                         1, action.heading_radians, arena))) {
        return false;
    }
    action.info.clip_name = action.gait ? action.gait->name : NULL;
    if (!LMB_APPEND(arena, role->actions, role->info.action_count, action)) {
        return false;
    }
    role->info.seconds += action.info.seconds;
    line->spot = lmb_action_spot(&action, action.info.seconds);
    line->spot.heading_radians = lmb_wrap_radians(line->spot.heading_radians);
    return true;
}

static bool add(lmb_timeline *line, lmb_action action) {
    action.foot_lock = is_stance(&action) ? action.foot_lock : foot_lock_of(&action);
    if (last_action(line)) {
        follow_on(&action, last_action(line));
    }
    return append(line, action);
}

/* An action that takes no time, and leaves whatever plays to carry on through it. */
static bool add_instant(lmb_timeline *line, lmb_action_kind kind) {
    const lmb_action *last = last_action(line);
    lmb_action action = *last;
    action.info = (lmb_action_info){kind,
                                    line->element,
                                    .start_seconds = line->role->info.seconds,
                                    .clip_from = last->info.clip_from,
                                    .clip_to = last->info.clip_to,
                                    .clip_rate = last->info.clip_rate};
    action.heading_radians = line->spot.heading_radians;
    action.turn_radians = 0;
    action.clip_start = clip_time_reached(last);
    return append(line, action);
}

static bool add_with_fade(lmb_timeline *line, const lmb_xml_element *element, lmb_action action) {
    action.fade_seconds = lmb_read_float(line->reading, element, "fade", 0, 60, FADE_SECONDS);
    return add(line, action);
}

/* ---- Moves ---- */

static double natural_speed(const lmb_role *role, const lmb_gait *gait) {
    const float size = lmb_max(lmb_box_longest_side(role->asset->bounds), 1e-3F);
    return (double)(role->scale *
                    (gait && gait->speed > 0 ? gait->speed : SIZES_PER_SECOND * size));
}

/* A clip that the script names is taken to be meant, as for a figure that swims or floats, unless
 * it is a mere pose. */
static void warn_of_gliding(const lmb_timeline *line, const lmb_action *action) {
    const lmb_role *role = line->role;
    const bool is_named =
        lmb_xml_find(line->element, "clip") || lmb_xml_find(role->info.element, "clip");
    const bool is_meant = is_named && action->gait && !action->gait->is_still;
    const lmb_body_info body = lmb_model_body(role->info.model);
    if (!is_meant && body.foot_count > 0 && action->info.route.length > 0) {
        lmb_warn_at(line->movie, line->reading, line->offset,
                    "%s glides, since it is in no clip that walks; name one with clip=, or add %s",
                    role->info.model_name,
                    body.kind == LMB_BODY_HUMANOID ? "<clips file=\"mannequin\"/>"
                                                   : "a <clips> file");
    }
}

/* Plays the clip at the rate, and turns the model the way, that keep a planted foot still. */
static void match_stride(lmb_timeline *line, lmb_action *action) {
    const lmb_gait *gait = action->gait;
    lmb_action_info *info = &action->info;
    line->is_holding = false;
    if (!gait || !(gait->speed > 0)) {
        warn_of_gliding(line, action);
        return;
    }
    action->facing_radians = gait->direction_radians;
    const double speed = info->seconds > 0 ? (double)info->route.length / info->seconds : 0;
    info->clip_rate = speed / natural_speed(line->role, gait);
    if (info->clip_rate > STRANGE_RATE) {
        lmb_warn_at(line->movie, line->reading, line->offset,
                    "\"%s\" must play over %d times too fast to keep up", gait->name,
                    (int)STRANGE_RATE);
    }
}

static lmb_vec3 point_ahead(lmb_spot spot, float distance) {
    const lmb_vec3 ahead = lmb_direction_from_angles(spot.heading_radians, 0);
    return lmb_vec3_add(spot.position, lmb_vec3_scale(ahead, distance));
}

static bool read_route(const lmb_timeline *line, const lmb_xml_element *element, lmb_route *route) {
    const lmb_reading *reading = line->reading;
    lmb_vec3 points[LMB_MAX_VIA_POINTS + 2] = {line->spot.position};
    if (!lmb_xml_find(element, "forward")) {
        lmb_require(reading, element, "to");
    }
    const int last = 1 + lmb_read_points(reading, element, "via", points + 1, LMB_MAX_VIA_POINTS);
    const float forward = lmb_read_float(reading, element, "forward", 0, LMB_FAR, 0);
    points[last] = lmb_read_point(reading, element, "to", point_ahead(line->spot, forward));
    int count = 1;
    for (int i = 1; i <= last; i++) {
        if (lmb_vec3_distance(points[i], points[count - 1]) > 1e-6F) {
            points[count++] = points[i];
        }
    }
    return take_steps(line, last - 1) &&
           lmb_route_through(route, points, count, line->spot.heading_radians, reading->arena);
}

static bool add_move(lmb_timeline *line, const lmb_xml_element *element) {
    const lmb_reading *reading = line->reading;
    const lmb_gait *gait = read_gait(line, element, line->role->walk);
    lmb_action action = begin(line, LMB_ACTION_MOVE, gait);
    lmb_route *route = &action.info.route;
    if (!read_route(line, element, route)) {
        return false;
    }
    const double speed =
        lmb_read_number(reading, element, "speed", 1e-4, LMB_FAR, natural_speed(line->role, gait));
    action.info.seconds =
        lmb_read_number(reading, element, "seconds", 0, LMB_LONG, (double)route->length / speed);
    const float turn = fabsf(route->points[0].spot.heading_radians - action.heading_radians);
    action.turn_seconds =
        lmb_min(0.15F + SECONDS_PER_RADIAN * turn / 2, (float)action.info.seconds);
    match_stride(line, &action);
    return add_with_fade(line, element, action);
}

bool lmb_add_leg(lmb_timeline *line, float turn_radians, float distance, double seconds) {
    line->spot.heading_radians += turn_radians;
    if (distance == 0) {
        lmb_action wait = begin_standing(line, LMB_ACTION_WAIT, NULL);
        wait.info.seconds = seconds;
        return add(line, wait);
    }
    const lmb_vec3 ends[2] = {line->spot.position, point_ahead(line->spot, distance)};
    lmb_action move = begin(line, LMB_ACTION_MOVE, line->role->walk);
    move.info.seconds = seconds;
    if (!lmb_route_through(&move.info.route, ends, 2, move.heading_radians, line->reading->arena)) {
        return false;
    }
    match_stride(line, &move);
    const bool added = add(line, move);
    line->spot.heading_radians = move.heading_radians; /* a negative distance is not a turn */
    return added;
}

/* ---- The other actions ---- */

static float read_turn(const lmb_timeline *line, const lmb_xml_element *element) {
    const lmb_reading *reading = line->reading;
    const float heading = line->spot.heading_radians;
    if (lmb_xml_find(element, "to")) {
        return lmb_wrap_radians(lmb_read_radians(reading, element, "to", 0) - heading);
    }
    if (lmb_xml_find(element, "toward")) {
        const lmb_vec3 point = lmb_read_point(reading, element, "toward", line->spot.position);
        return lmb_heading_of(lmb_vec3_sub(point, line->spot.position), heading) - heading;
    }
    lmb_require(reading, element, "by");
    return lmb_read_radians(reading, element, "by", 0);
}

static bool add_turn(lmb_timeline *line, const lmb_xml_element *element) {
    lmb_action action = begin_standing(line, LMB_ACTION_TURN, element);
    action.turn_radians = read_turn(line, element);
    const float usual = 0.2F + SECONDS_PER_RADIAN * fabsf(action.turn_radians);
    action.info.seconds =
        lmb_read_number(line->reading, element, "seconds", 0, LMB_LONG, (double)usual);
    action.turn_seconds = (float)action.info.seconds;
    return add_with_fade(line, element, action);
}

/* For a cue that has not come yet, it adds nothing, and leaves the timeline awaiting that. */
static bool add_wait(lmb_timeline *line, const lmb_xml_element *element) {
    const lmb_movie *movie = line->movie;
    const lmb_time until = lmb_read_time(movie, line->reading, element, "until");
    if (until.cue >= 0 && element != line->element) {
        return lmb_refuse(line->reading, element, "until", "a <route> cannot wait for a cue");
    }
    if (until.cue >= 0 && !movie->cues[until.cue].is_known) {
        line->awaited = until.cue;
        return true;
    }
    lmb_action action = begin_standing(line, LMB_ACTION_WAIT, element);
    action.info.seconds = lmb_xml_find(element, "until")
                              ? fmax(lmb_seconds_of(movie, until) - action.info.start_seconds, 0)
                              : lmb_read_number(line->reading, element, "seconds", 0, LMB_LONG, 1);
    return add_with_fade(line, element, action);
}

/* What becomes of the prop, and of the arm, is worked out once everyone's times are known. */
static bool add_handling(lmb_timeline *line, const lmb_xml_element *element) {
    const lmb_action_kind kind = lmb_xml_is(element, "take")  ? LMB_ACTION_TAKE
                                 : lmb_xml_is(element, "put") ? LMB_ACTION_PUT
                                                              : LMB_ACTION_THROW;
    lmb_action action = begin_standing(line, kind, element);
    const bool has_clip = lmb_xml_find(element, "clip") && action.gait;
    const double usual =
        has_clip ? (double)action.gait->seconds : lmb_usual_number(element, "seconds");
    action.info.seconds = lmb_read_number(line->reading, element, "seconds", 0, LMB_LONG, usual);
    if (action.info.seconds == 0 && last_action(line)) {
        return add_instant(line, kind);
    }
    if (has_clip && action.info.seconds > 0) {
        action.clip_end = (double)action.gait->seconds;
        action.info.clip_rate = action.clip_end / action.info.seconds;
    }
    return add_with_fade(line, element, action);
}

/* A clip with root motion takes the role along. */
static bool add_play(lmb_timeline *line, const lmb_xml_element *element) {
    const lmb_reading *reading = line->reading;
    const lmb_excerpt excerpt = lmb_read_excerpt(reading, element, line->role);
    const lmb_gait *gait = excerpt.gait;
    if (!gait) {
        return false;
    }
    lmb_action action = begin(line, LMB_ACTION_PLAY, gait);
    action.info.clip_from = excerpt.from;
    action.info.clip_to = excerpt.to;
    action.info.clip_rate = excerpt.rate;
    action.info.seconds = excerpt.seconds;
    action.clip_end = excerpt.seconds * excerpt.rate;
    line->is_holding = lmb_read_flag(reading, element, "hold", false);

    const bool moves = excerpt.to > excerpt.from;
    const float cycles = moves ? (float)(action.clip_end / (double)gait->seconds) : 0;
    const lmb_vec3 travel =
        lmb_quat_rotate(lmb_quat_about_y(action.heading_radians - action.facing_radians),
                        lmb_vec3_scale(gait->travel, cycles * line->role->scale));
    const lmb_vec3 ends[2] = {line->spot.position, lmb_vec3_add(line->spot.position, travel)};
    return lmb_route_through(&action.info.route, ends, 2, 0, reading->arena) &&
           add_with_fade(line, element, action);
}

/* ---- Lists of them ---- */

static void add_element(lmb_timeline *line, const lmb_xml_element *element) {
    static const struct {
        const char *name;
        bool (*add)(lmb_timeline *line, const lmb_xml_element *element);
    } kinds[] = {{"move", add_move},     {"turn", add_turn},     {"play", add_play},
                 {"wait", add_wait},     {"take", add_handling}, {"put", add_handling},
                 {"throw", add_handling}};
    for (int i = 0; i < LMB_COUNT_OF(kinds); i++) {
        if (lmb_xml_is(element, kinds[i].name)) {
            kinds[i].add(line, element);
            return;
        }
    }
    const int role = (int)(line->role - line->movie->roles);
    lmb_add_mark(line->movie, line->reading, element, role, -1);
}

void lmb_open_list(lmb_timeline *line, const lmb_xml_element *parent) {
    line->list = (lmb_list_place){parent, parent->first_child,
                                  .is_in_script = parent == line->role->info.element};
}

int lmb_advance(lmb_timeline *line) {
    lmb_list_place *at = &line->list;
    line->awaited = -1;
    while (lmb_reading_ok(line->reading) && line->awaited < 0 && (at->next || at->depth > 0)) {
        const lmb_xml_element *element = at->next;
        line->offset = (element ? element : at->parent)->start;
        if (!element && --at->rounds_left[at->depth] > 0) {
            at->next = at->parent->first_child;
            take_steps(line, 1);
        } else if (!element) {
            at->next = at->parent->next;
            at->parent = at->parent->parent;
            at->depth--;
        } else if (lmb_xml_is(element, "repeat")) {
            take_steps(line, 1);
            at->rounds_left[++at->depth] =
                lmb_read_count(line->reading, element, "times", LMB_MAX_REPEATS, 2);
            at->parent = element;
            at->next = element->first_child;
        } else {
            line->element = at->is_in_script ? element : line->element;
            add_element(line, element);
            at->next = line->awaited < 0 ? element->next : element;
        }
    }
    return line->awaited;
}

bool lmb_end_timeline(lmb_timeline *line) {
    lmb_role *role = line->role;
    line->element = role->info.element;
    line->offset = line->element->start;
    const bool loops = role->info.action_count == 0;
    const lmb_gait *usual = role->idle ? role->idle : role->walk;
    if (!add(line, loops ? begin(line, LMB_ACTION_WAIT, read_gait(line, line->element, usual))
                         : begin_standing(line, LMB_ACTION_WAIT, NULL))) {
        return false;
    }
    role->info.action_count--;
    return true;
}

lmb_timeline lmb_begin_timeline(lmb_movie *movie, const lmb_reading *reading, lmb_role *role) {
    const lmb_xml_element *element = role->info.element;
    const lmb_spot start = {lmb_read_point(reading, element, "at", (lmb_vec3){0, 0, 0}),
                            lmb_read_radians(reading, element, "heading", 0)};
    return (lmb_timeline){movie, role, reading, element->start, element, .spot = start};
}
