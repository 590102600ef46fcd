#include "movie/actions.h"

#include "limber/body.h"
#include "movie/role_state.h"

#include <string.h>

#define FADE_SECONDS 0.25F
#define SECONDS_PER_RADIAN 0.3F /* of a turn, on the spot or into a move */
#define SIZES_PER_SECOND 0.75F  /* the speed of what has no stride */
#define STRANGE_RATE 4.0        /* a clip this many times too fast or too slow looks wrong */

static bool take_steps(const lmb_timeline *line, int count) {
    line->movie->step_count += count;
    if (line->movie->step_count > LMB_MAX_STEPS) {
        lmb_set_fault(line->reading, line->offset,
                      "with its repeats written out, the movie is past the limit of %d steps",
                      LMB_MAX_STEPS);
    }
    return lmb_reading_ok(line->reading);
}

/* Of two clips with one name, the later is from a clip file, and is the one that was meant. */
static const lmb_gait *read_gait(const lmb_timeline *line, const lmb_xml_element *element,
                                 const char *name, const lmb_gait *fallback) {
    lmb_asset *asset = line->role->asset;
    lmb_suggestion suggestion = {.typed = lmb_read_string(element, name, NULL)};
    if (!suggestion.typed || !lmb_reading_ok(line->reading)) {
        return fallback;
    }
    for (int i = asset->gait_count - 1; i >= 0; i--) {
        if (strcmp(asset->gaits[i].name, suggestion.typed) == 0) {
            return lmb_asset_gait(asset, i, &line->reading->error->error);
        }
    }
    for (int i = 0; i < asset->gait_count; i++) {
        lmb_suggest(&suggestion, asset->gaits[i].name);
    }
    lmb_refuse_name(line->reading, lmb_offset_of(element, name), "clip", &suggestion);
    return fallback;
}

/* ---- Joining actions up ---- */

static lmb_action *last_action(const lmb_timeline *line) {
    const int count = line->role->info.action_count;
    return count > 0 ? &line->role->actions[count - 1] : NULL;
}

/* An action on the spot, in the role's own time and place. */
static lmb_action begin(const lmb_timeline *line, lmb_action_kind kind, const lmb_gait *gait) {
    return (lmb_action){
        .info = {kind, line->element, .start_seconds = line->role->info.seconds},
        .heading_radians = line->spot.heading_radians,
        .gait = gait,
        .clip_rate = 1,
        .clip_end = HUGE_VAL,
        .facing_radians = line->role->facing_radians,
        .fade_seconds = FADE_SECONDS,
        .cue = line->role->info.action_count,
    };
}

/* A role with no clip to stand in holds the pose that it has. */
static lmb_action begin_standing(const lmb_timeline *line, lmb_action_kind kind,
                                 const lmb_gait *gait) {
    lmb_action action = begin(line, kind, gait);
    const lmb_action *last = last_action(line);
    if (!gait) {
        action.gait = last ? last->gait : line->role->walk;
        action.facing_radians = last ? last->facing_radians : action.facing_radians;
        action.clip_rate = 0;
    }
    return action;
}

/* The time in a stride at which the feet pass each other, as they stand at rest. */
static double passing_seconds(const lmb_gait *gait) {
    int best = 0;
    float least = FLT_MAX;
    for (int i = 0; i < LMB_GAIT_SAMPLES; i++) {
        const float gap = lmb_vec3_distance(gait->feet[i][0].ankle, gait->feet[i][1].ankle);
        best = gap < least ? i : best;
        least = lmb_min(gap, least);
    }
    return (double)gait->seconds * best / LMB_GAIT_SAMPLES;
}

/* A clip that is already playing carries on, and one stride takes over from another in step. */
static void follow_on(lmb_action *action, lmb_action *last) {
    const double reached = last->clip_start + last->clip_rate * last->info.seconds;
    const bool both_move =
        action->info.kind == LMB_ACTION_MOVE && last->info.kind == LMB_ACTION_MOVE;
    const bool same_loop = action->gait == last->gait && action->info.kind != LMB_ACTION_PLAY &&
                           action->facing_radians == last->facing_radians;
    if (same_loop) {
        action->clip_start = reached;
        action->cue = last->cue;
    } else if (both_move && action->gait && last->gait && last->gait->seconds > 0) {
        action->clip_start = reached * (double)(action->gait->seconds / last->gait->seconds);
    } else if (last->info.kind == LMB_ACTION_MOVE) {
        last->clip_end = reached; /* feet that walked on as it fades would slide */
    } else if (action->info.kind == LMB_ACTION_MOVE && action->gait && action->gait->speed > 0) {
        action->clip_start = passing_seconds(action->gait);
    }
}

static bool add(lmb_timeline *line, lmb_action action) {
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
    lmb_action *last = last_action(line);
    if (last) {
        follow_on(&action, last);
    }
    lmb_action *actions =
        lmb_arena_grow(arena, role->actions, role->info.action_count, sizeof action);
    if (!actions) {
        return false;
    }
    action.info.clip_name = action.gait ? action.gait->name : NULL;
    role->actions = actions;
    role->actions[role->info.action_count++] = action;
    role->info.seconds += action.info.seconds;
    line->spot = lmb_action_spot(&action, action.info.seconds);
    line->spot.heading_radians = lmb_shortest_turn(line->spot.heading_radians);
    return true;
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

/* Plays the clip at the rate, and turns the model the way, that keep a planted foot still. */
static void match_stride(const lmb_timeline *line, lmb_action *action) {
    const lmb_gait *gait = action->gait;
    const double length = (double)action->info.route.length;
    if (!gait || !(gait->speed > 0)) {
        return;
    }
    action->facing_radians = gait->direction_radians;
    action->clip_rate = action->info.seconds > 0
                            ? length / action->info.seconds / natural_speed(line->role, gait)
                            : 0;
    if (action->clip_rate > STRANGE_RATE && line->movie->info.warning_count < 100) {
        const lmb_text_place place = lmb_place_in_text(line->reading->text, line->offset);
        lmb_movie_warn(line->movie, "%s:%d:%d: \"%s\" must play over %d times too fast to keep up",
                       line->reading->path, place.line, place.column, gait->name,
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
    lmb_read_either(reading, element, "to", "forward");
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
    const lmb_gait *gait = read_gait(line, element, "clip", line->role->walk);
    lmb_action action = begin(line, LMB_ACTION_MOVE, gait);
    lmb_route *route = &action.info.route;
    if (!read_route(line, element, route)) {
        return false;
    }
    lmb_read_either(reading, element, "seconds", "speed");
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
        lmb_action wait = begin_standing(line, LMB_ACTION_WAIT, line->role->idle);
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
    lmb_read_either(reading, element, "by", "to");
    lmb_read_either(reading, element, "by", "toward");
    lmb_read_either(reading, element, "to", "toward");
    if (lmb_xml_find(element, "to")) {
        return lmb_shortest_turn(lmb_read_radians(reading, element, "to", 0) - heading);
    }
    if (lmb_xml_find(element, "toward")) {
        const lmb_vec3 point = lmb_read_point(reading, element, "toward", line->spot.position);
        return lmb_heading_of(lmb_vec3_sub(point, line->spot.position), heading) - heading;
    }
    lmb_require(reading, element, "by");
    return lmb_read_radians(reading, element, "by", 0);
}

static bool add_turn(lmb_timeline *line, const lmb_xml_element *element) {
    lmb_action action =
        begin_standing(line, LMB_ACTION_TURN, read_gait(line, element, "clip", line->role->idle));
    action.turn_radians = read_turn(line, element);
    const float usual = 0.2F + SECONDS_PER_RADIAN * fabsf(action.turn_radians);
    action.info.seconds =
        lmb_read_number(line->reading, element, "seconds", 0, LMB_LONG, (double)usual);
    action.turn_seconds = (float)action.info.seconds;
    return add_with_fade(line, element, action);
}

static bool add_wait(lmb_timeline *line, const lmb_xml_element *element) {
    lmb_action action =
        begin_standing(line, LMB_ACTION_WAIT, read_gait(line, element, "clip", line->role->idle));
    action.info.seconds = lmb_read_number(line->reading, element, "seconds", 0, LMB_LONG, 1);
    return add_with_fade(line, element, action);
}

/* A clip with root motion takes the role along. */
static bool add_play(lmb_timeline *line, const lmb_xml_element *element) {
    const lmb_reading *reading = line->reading;
    const lmb_gait *gait = read_gait(line, element, "clip", NULL);
    if (!lmb_require(reading, element, "clip") || !gait) {
        return false;
    }
    lmb_action action = begin(line, LMB_ACTION_PLAY, gait);
    lmb_read_either(reading, element, "seconds", "times");
    action.clip_rate = lmb_read_number(reading, element, "rate", 0.01, 100, 1);
    const double once = (double)gait->seconds / action.clip_rate;
    const int times = lmb_read_count(reading, element, "times", LMB_MAX_REPEATS, 1);
    action.info.seconds = lmb_read_number(reading, element, "seconds", 0, LMB_LONG, times * once);
    action.clip_end = action.info.seconds * action.clip_rate;

    const float cycles = once > 0 ? (float)(action.info.seconds / once) : 0;
    const lmb_vec3 travel =
        lmb_quat_rotate(lmb_turn_about_y(action.heading_radians - action.facing_radians),
                        lmb_vec3_scale(gait->travel, cycles * line->role->scale));
    const lmb_vec3 ends[2] = {line->spot.position, lmb_vec3_add(line->spot.position, travel)};
    return lmb_route_through(&action.info.route, ends, 2, 0, reading->arena) &&
           add_with_fade(line, element, action);
}

/* Its target is read once everyone has a name. */
static bool add_look(lmb_timeline *line, const lmb_xml_element *element) {
    lmb_role *role = line->role;
    if (role->info.member_count > 0 || line->element != element) {
        return lmb_refuse(line->reading, element, NULL, "<look> cannot be in a crowd or a <route>");
    }
    const int joint = lmb_xml_find(element, "joint")
                          ? lmb_read_joint_attribute(line->reading, element, role)
                          : lmb_model_find_role(role->asset->model, "head");
    if (joint < 0) {
        return lmb_refuse(line->reading, element, NULL,
                          "its model has no head, so <look> needs joint=\"...\"");
    }
    lmb_look *looks =
        lmb_arena_grow(line->reading->arena, role->looks, role->look_count, sizeof *looks);
    if (!looks) {
        return false;
    }
    lmb_matrix joint_from_model;
    lmb_matrix_invert(&role->asset->rest_joints[joint], &joint_from_model);
    const lmb_vec3 front = lmb_direction_from_angles(role->facing_radians, 0);
    role->looks = looks;
    looks[role->look_count++] = (lmb_look){
        .element = element,
        .start_seconds = role->info.seconds,
        .is_ahead = !lmb_xml_find(element, "at"),
        .joint = joint,
        .axis = lmb_vec3_normalize(lmb_matrix_direction(&joint_from_model, front), front),
    };
    return take_steps(line, 1);
}

/* ---- Lists of them ---- */

static bool add_element(lmb_timeline *line, const lmb_xml_element *element) {
    static const struct {
        const char *name;
        bool (*add)(lmb_timeline *line, const lmb_xml_element *element);
    } kinds[] = {{"move", add_move},
                 {"turn", add_turn},
                 {"play", add_play},
                 {"wait", add_wait},
                 {"look", add_look}};
    for (int i = 0; i < LMB_COUNT_OF(kinds); i++) {
        if (lmb_xml_is(element, kinds[i].name)) {
            return kinds[i].add(line, element);
        }
    }
    return true;
}

bool lmb_add_children(lmb_timeline *line, const lmb_xml_element *parent) {
    const bool in_script = parent == line->role->info.element;
    int rounds_left[LMB_MAX_XML_DEPTH + 1] = {1};
    int depth = 0;
    const lmb_xml_element *element = parent->first_child;
    while (lmb_reading_ok(line->reading) && (element || depth > 0)) {
        line->offset = (element ? element : parent)->start;
        if (!element && --rounds_left[depth] > 0) {
            element = parent->first_child;
            take_steps(line, 1);
        } else if (!element) {
            element = parent->next;
            parent = parent->parent;
            depth--;
        } else if (lmb_xml_is(element, "repeat")) {
            take_steps(line, 1);
            rounds_left[++depth] =
                lmb_read_count(line->reading, element, "times", LMB_MAX_REPEATS, 2);
            parent = element;
            element = element->first_child;
        } else {
            line->element = in_script ? element : line->element;
            add_element(line, element);
            element = element->next;
        }
    }
    return lmb_reading_ok(line->reading);
}

bool lmb_end_timeline(lmb_timeline *line) {
    lmb_role *role = line->role;
    const lmb_xml_element *element = role->info.element;
    const lmb_gait *gait = role->idle;
    if (role->info.action_count == 0) {
        gait = read_gait(line, element, "clip", gait ? gait : role->walk);
    }
    line->element = element;
    line->offset = element->start;
    if (!add(line, begin_standing(line, LMB_ACTION_WAIT, gait))) {
        return false;
    }
    role->info.action_count--;
    return true;
}

lmb_timeline lmb_begin_timeline(lmb_movie *movie, const lmb_reading *reading, lmb_role *role) {
    const lmb_xml_element *element = role->info.element;
    const lmb_spot start = {lmb_read_point(reading, element, "at", (lmb_vec3){0, 0, 0}),
                            lmb_read_radians(reading, element, "heading", 0)};
    lmb_timeline line = {movie, role, reading, element->start, element, start};
    role->idle = read_gait(&line, element, "idle", role->asset->idle);
    role->walk = read_gait(&line, element, "clip", role->asset->walk);
    return line;
}
