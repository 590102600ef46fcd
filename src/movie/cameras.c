#include "movie/cameras.h"

#include "movie/cues.h"
#include "movie/names.h"
#include "movie/role_state.h"
#include "movie/targets.h"

#define FOV_DEGREES 32.0F
#define ANGLE_RADIANS (30 * LMB_DEGREE)
#define ORBIT_DEGREES_PER_SECOND 30.0F
#define FILL 0.9F
#define CLOSE_UP 0.35F        /* the share of a figure that is seen round one of its joints */
#define AIM_HEIGHT 0.52F      /* as a share of a figure's */
#define STEADYING_SECONDS 0.6 /* either side of the present, over which a subject is averaged */

/* ---- Playing ---- */

/* A camera that kept to the subject exactly would jerk whenever that starts, stops or turns. */
static lmb_vec3 steady_point(const lmb_movie *movie, lmb_target target, double seconds) {
    enum {
        REACH = 12
    };
    const lmb_vec3 now = lmb_target_point(movie, target, AIM_HEIGHT, seconds);
    lmb_vec3 point = now;
    for (int i = 1 - REACH; i < REACH; i++) {
        const double then = seconds + STEADYING_SECONDS * i / REACH;
        const lmb_vec3 gap = lmb_vec3_sub(lmb_target_point(movie, target, AIM_HEIGHT, then), now);
        const float weight = (REACH - fabsf((float)i)) / (REACH * REACH);
        point = lmb_vec3_add(point, lmb_vec3_scale(gap, weight));
    }
    return point;
}

static lmb_camera keyed_camera(const lmb_movie *movie, const lmb_shot *shot, double seconds) {
    const double elapsed = seconds - shot->info.start_seconds;
    int index = 0;
    while (index + 1 < shot->key_count && shot->keys[index + 1].seconds <= elapsed) {
        index++;
    }
    lmb_vec3 eyes[4];
    lmb_vec3 targets[4];
    lmb_vec3 lenses[4];
    double times[4];
    for (int i = 0; i < 4; i++) {
        const lmb_camera_key *key =
            &shot->keys[lmb_min_int(lmb_max_int(index + i - 1, 0), shot->key_count - 1)];
        eyes[i] = lmb_on_ground(movie, key->eye);
        targets[i] = steady_point(movie, key->target, seconds);
        lenses[i] = (lmb_vec3){key->fov_radians, 0, 0};
        times[i] = key->seconds;
    }
    const double span = times[2] - times[1];
    const float t = span > 0 ? lmb_clamp((float)((elapsed - times[1]) / span), 0, 1) : 0;
    return (lmb_camera){
        lmb_between_keys(eyes, times, t), lmb_between_keys(targets, times, t),
        lmb_clamp(lmb_between_keys(lenses, times, t).x, LMB_DEGREE, 150 * LMB_DEGREE)};
}

static const lmb_shot *shot_at(const lmb_movie *movie, double seconds) {
    const lmb_shot *shot = movie->shots;
    while (shot + 1 < movie->shots + movie->info.shot_count &&
           shot[1].info.start_seconds <= seconds) {
        shot++;
    }
    return shot;
}

static lmb_camera shot_camera(const lmb_movie *movie, double seconds) {
    const lmb_shot *shot = shot_at(movie, seconds);
    if (shot->key_count > 0) {
        return keyed_camera(movie, shot, seconds);
    }
    const double turned = (double)shot->radians_per_second * (seconds - shot->info.start_seconds);
    const lmb_vec3 backwards = lmb_direction_from_angles(
        shot->azimuth_radians + (float)fmod(turned, 2 * (double)LMB_PI), shot->pitch_radians);
    const lmb_vec3 target = steady_point(movie, shot->subject, seconds);
    return (lmb_camera){lmb_vec3_add(target, lmb_vec3_scale(backwards, shot->distance)), target,
                        shot->fov_radians};
}

/* A camera that would go into a hill rides over it. */
lmb_camera lmb_camera_at(const lmb_movie *movie, double seconds) {
    lmb_camera camera = shot_camera(movie, seconds);
    if (movie->stage.terrain.heights) {
        const lmb_vec3 lowest = {camera.eye.x, 0.1F * movie->info.figure_size, camera.eye.z};
        camera.eye.y = lmb_max(camera.eye.y, lmb_on_ground(movie, lowest).y);
    }
    return camera;
}

lmb_finish lmb_finish_at(const lmb_movie *movie, const lmb_camera *camera, double seconds) {
    const lmb_shot *shot = shot_at(movie, seconds);
    lmb_finish finish = movie->finish;
    finish.aperture_metres = shot->aperture_metres;
    if (shot->has_focus) {
        const lmb_vec3 ahead =
            lmb_vec3_normalize(lmb_vec3_sub(camera->target, camera->eye), (lmb_vec3){0, 0, 1});
        const lmb_vec3 way = lmb_vec3_sub(steady_point(movie, shot->focus, seconds), camera->eye);
        finish.focus_metres = lmb_max(lmb_vec3_dot(way, ahead), 0);
    }
    return finish;
}

/* ---- Defaults ---- */

static float aspect_of(const lmb_movie *movie) {
    return (float)movie->info.width / (float)movie->info.height;
}

static void frame_box(lmb_framing *framing, lmb_box box, lmb_vec3 offset) {
    for (int i = 0; i < 8; i++) {
        const lmb_vec3 corner = lmb_box_corner(box, i);
        lmb_framing_add(framing, lmb_vec3_add(corner, offset));
    }
}

/* Stands the camera where it sees all that happens until `end_seconds`. */
static void frame_everything(const lmb_movie *movie, lmb_shot *shot, double end_seconds) {
    enum {
        SAMPLES = 200
    };
    const lmb_vec3 origin = {0, 0, 0};
    const lmb_vec3 backwards =
        lmb_direction_from_angles(shot->azimuth_radians, shot->pitch_radians);
    const lmb_view view =
        lmb_view_of(&(lmb_camera){backwards, origin, shot->fov_radians}, aspect_of(movie));
    lmb_framing framing = lmb_framing_begin(&view, FILL);
    const double start = shot->info.start_seconds;
    for (int role = 0; role < movie->info.role_count; role++) {
        for (int i = 0; i <= SAMPLES; i++) {
            const lmb_spot spot =
                lmb_role_spot(movie, role, start + (end_seconds - start) * i / SAMPLES);
            frame_box(&framing, lmb_role_box(&movie->roles[role]), spot.position);
        }
    }
    for (int i = 0; i < movie->info.prop_count; i++) {
        if (movie->props[i].info.role < 0) {
            frame_box(&framing, lmb_prop_bounds(movie, &movie->props[i], start, end_seconds),
                      origin);
        }
    }
    if (movie->info.role_count + movie->info.prop_count == 0) {
        frame_box(&framing, movie->info.bounds, origin);
    }
    const lmb_vec3 eye = lmb_framing_eye(&framing);
    const float depth =
        lmb_vec3_dot(lmb_vec3_sub(eye, lmb_box_center(movie->info.bounds)), backwards);
    shot->distance = lmb_max(depth, 0.1F * movie->info.figure_size);
    shot->subject.point = lmb_vec3_sub(eye, lmb_vec3_scale(backwards, shot->distance));
}

/* From where the subject fits the picture, from any side. */
static float fitting_distance(const lmb_movie *movie, const lmb_shot *shot) {
    const lmb_target subject = shot->subject;
    const double start = shot->info.start_seconds;
    const lmb_box box = subject.role >= 0 ? lmb_role_box(&movie->roles[subject.role])
                        : subject.prop >= 0
                            ? lmb_prop_bounds(movie, &movie->props[subject.prop], start, start)
                            : movie->info.bounds;
    const lmb_vec3 size = lmb_vec3_scale(lmb_box_size(box), subject.joint >= 0 ? CLOSE_UP : 1);
    const float across = lmb_max(size.x, size.z);
    const float tall = size.y + across * fabsf(sinf(shot->pitch_radians));
    const float half = lmb_max(tall, across / aspect_of(movie)) / 2;
    return lmb_max(half / tanf(shot->fov_radians / 2) / FILL + across / 2, 1e-3F);
}

/* ---- Reading ---- */

static float read_fov(const lmb_reading *reading, const lmb_xml_element *element, float radians) {
    return LMB_DEGREE * lmb_read_float(reading, element, "fov", 1, 150, radians / LMB_DEGREE);
}

/* What a key leaves out stays as it was. */
static lmb_camera_key read_key(const lmb_movie *movie, const lmb_reading *reading,
                               const lmb_xml_element *element, lmb_camera_key before) {
    return (lmb_camera_key){lmb_read_number(reading, element, "time", 0, LMB_LONG, 0),
                            lmb_read_point(reading, element, "at", before.eye),
                            lmb_read_target(movie, reading, element, "look", before.target),
                            read_fov(reading, element, before.fov_radians)};
}

static void read_keys(const lmb_movie *movie, const lmb_reading *reading, lmb_shot *shot) {
    const lmb_xml_element *element = shot->info.element;
    static const char *const unused[] = {"orbit", "angle", "pitch", "distance"};
    for (int i = 0; i < LMB_COUNT_OF(unused); i++) {
        if (lmb_xml_find(element, unused[i])) {
            lmb_set_fault(reading, lmb_offset_of(element, unused[i]),
                          "a camera that is placed with at or with keys takes no %s", unused[i]);
        }
    }
    lmb_camera_key key = {.target = shot->subject, .fov_radians = shot->fov_radians};
    key = read_key(movie, reading, element, key);
    shot->keys = LMB_NEW(reading->arena, lmb_camera_key, lmb_xml_count(element, "key") + 1);
    if (!shot->keys) {
        return;
    }
    shot->keys[0] = key;
    if (!lmb_xml_find(element, "at")) {
        lmb_require(reading, element->first_child, "at");
    }
    for (const lmb_xml_element *child = element->first_child; child; child = child->next) {
        const double before = key.seconds;
        key = read_key(movie, reading, child, key);
        if (shot->key_count > 0 && key.seconds <= before) {
            lmb_set_fault(reading, lmb_offset_of(child, "time"),
                          "each key needs a time later than the one before");
        }
        shot->keys[shot->key_count++] = key;
    }
    shot->key_count = lmb_max_int(shot->key_count, 1);
}

static lmb_target read_subject(const lmb_movie *movie, const lmb_reading *reading,
                               const lmb_xml_element *element) {
    static const char *const names[] = {"follow", "orbit", "look"};
    lmb_target subject = lmb_point_target(lmb_box_center(movie->info.bounds));
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        subject = lmb_read_target(movie, reading, element, names[i], subject);
    }
    return lmb_carrier_or_self(movie, subject);
}

static void read_shot(const lmb_movie *movie, const lmb_reading *reading, lmb_shot *shot,
                      double end_seconds) {
    static const lmb_xml_element plain = {.name = "camera"};
    const lmb_xml_element *element = shot->info.element ? shot->info.element : &plain;
    const bool orbits = lmb_xml_find(element, "orbit");
    const bool has_subject =
        orbits || lmb_xml_find(element, "follow") || lmb_xml_find(element, "look");
    if (!orbits && lmb_xml_find(element, "speed")) {
        lmb_set_fault(reading, lmb_offset_of(element, "speed"), "only an orbit has a speed");
    }
    shot->fov_radians = read_fov(reading, element, FOV_DEGREES * LMB_DEGREE);
    shot->subject = read_subject(movie, reading, element);
    shot->aperture_metres = lmb_read_float(reading, element, "aperture", 0, 1000, 0);
    shot->has_focus = lmb_xml_find(element, "focus") != NULL;
    shot->focus = lmb_read_target(movie, reading, element, "focus", shot->subject);
    if (element->first_child || lmb_xml_find(element, "at")) {
        read_keys(movie, reading, shot);
        return;
    }
    shot->azimuth_radians = lmb_read_radians(reading, element, "angle", ANGLE_RADIANS);
    shot->pitch_radians = LMB_DEGREE * lmb_read_float(reading, element, "pitch", -89, 89, 12);
    if (shot->subject.role >= 0) {
        shot->azimuth_radians +=
            lmb_role_spot(movie, shot->subject.role, shot->info.start_seconds).heading_radians;
    }
    if (orbits) {
        shot->radians_per_second =
            lmb_read_radians(reading, element, "speed", ORBIT_DEGREES_PER_SECOND * LMB_DEGREE);
    }
    if (has_subject) {
        shot->distance = fitting_distance(movie, shot);
    } else {
        shot->subject = lmb_point_target((lmb_vec3){0, 0, 0});
        frame_everything(movie, shot, end_seconds);
    }
    shot->distance = lmb_read_float(reading, element, "distance", 1e-3, LMB_FAR, shot->distance);
}

/* Until the first camera starts, the default one films. */
static void read_cuts(lmb_movie *movie, const lmb_reading *reading) {
    int count = 1;
    for (const lmb_xml_element *at = movie->info.root->first_child; at; at = at->next) {
        if (!lmb_xml_is(at, "camera")) {
            continue;
        }
        const lmb_shot_info last = movie->shots[count - 1].info;
        const double start = lmb_read_moment(movie, reading, at, "start");
        if (last.element && start <= last.start_seconds) {
            lmb_set_fault(reading, lmb_offset_of(at, "start"),
                          "each camera needs a start later than the one before; this is at %.2f s, "
                          "and that at %.2f s",
                          start, last.start_seconds);
        }
        if (start >= movie->info.seconds && start > 0) {
            lmb_warn_at(movie, reading, at->start, "this camera starts after the movie has ended");
        }
        count += start > 0;
        movie->shots[count - 1].info = (lmb_shot_info){.element = at, .start_seconds = start};
    }
    movie->info.shot_count = count;
}

bool lmb_read_cameras(lmb_movie *movie, const lmb_reading *reading) {
    enum {
        MOST_CAMERAS = 1000
    };
    const int count = lmb_xml_count(movie->info.root, "camera");
    if (count > MOST_CAMERAS) {
        return lmb_refuse(reading, movie->info.root, NULL, "a movie is limited to %d cameras",
                          MOST_CAMERAS);
    }
    movie->shots = LMB_NEW(reading->arena, lmb_shot, count + 1);
    if (!movie->shots) {
        return false;
    }
    read_cuts(movie, reading);
    for (int i = 0; i < movie->info.shot_count && lmb_reading_ok(reading); i++) {
        const bool is_last = i + 1 == movie->info.shot_count;
        const double end = is_last ? movie->info.seconds : movie->shots[i + 1].info.start_seconds;
        movie->shots[i].info.seconds = fmax(end - movie->shots[i].info.start_seconds, 0);
        read_shot(movie, reading, &movie->shots[i], end);
    }
    return lmb_reading_ok(reading);
}
