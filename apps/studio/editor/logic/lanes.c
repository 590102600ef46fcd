#include "lanes.h"

#include "handles.h"
#include "markup.h"

#include <math.h>

int editor_lane_count(const lmb_movie *movie) {
    return 1 + lmb_movie_describe(movie)->role_count;
}

int editor_block_count(const lmb_movie *movie, int lane) {
    return lane == EDITOR_CAMERA_LANE ? lmb_movie_describe(movie)->shot_count
                                      : lmb_movie_role(movie, lane - 1)->action_count;
}

static editor_block shot_block(const lmb_movie *movie, int index) {
    static const char *const verbs[] = {"follow", "orbit", "look"};
    const lmb_movie_info *info = lmb_movie_describe(movie);
    const lmb_shot_info *shot = lmb_movie_shot(movie, index);
    const double end = index + 1 < info->shot_count
                           ? lmb_movie_shot(movie, index + 1)->start_seconds
                           : info->seconds;
    editor_block block = {EDITOR_BLOCK_SHOT, shot->start_seconds, end, "default", "",
                          shot->element};
    if (shot->element && (shot->element->first_child || lmb_xml_find(shot->element, "at"))) {
        block.verb = shot->element->first_child ? "keyed" : "fixed";
        return block;
    }
    for (size_t i = 0; shot->element && i < G_N_ELEMENTS(verbs); i++) {
        const lmb_xml_attribute *target = lmb_xml_find(shot->element, verbs[i]);
        block.verb = target ? verbs[i] : block.verb;
        block.object = target ? target->value : block.object;
    }
    return block;
}

static editor_block action_block(const lmb_action_info *action) {
    static const char *const verbs[] = {[LMB_ACTION_MOVE] = "move",
                                        [LMB_ACTION_TURN] = "turn",
                                        [LMB_ACTION_PLAY] = "play",
                                        [LMB_ACTION_WAIT] = "wait"};
    const bool names_clip = action->clip_name && (action->kind == LMB_ACTION_MOVE ||
                                                  lmb_xml_find(action->element, "clip"));
    return (editor_block){(editor_block_kind)action->kind,         action->start_seconds,
                          action->start_seconds + action->seconds, verbs[action->kind],
                          names_clip ? action->clip_name : "",     action->element};
}

editor_block editor_lane_block(const lmb_movie *movie, int lane, int index) {
    editor_block block = lane == EDITOR_CAMERA_LANE
                             ? shot_block(movie, index)
                             : action_block(lmb_movie_action(movie, lane - 1, index));
    block.start_seconds = fmin(block.start_seconds, lmb_movie_describe(movie)->seconds);
    block.end_seconds = fmin(block.end_seconds, lmb_movie_describe(movie)->seconds);
    return block;
}

int editor_block_at(const lmb_movie *movie, int lane, double seconds) {
    for (int i = 0; i < editor_block_count(movie, lane); i++) {
        const editor_block block = editor_lane_block(movie, lane, i);
        if (seconds >= block.start_seconds && seconds < block.end_seconds) {
            return i;
        }
    }
    return -1;
}

void editor_delete_block(editor_patch *patch, const lmb_movie *movie, int lane, int index) {
    const lmb_xml_element *element = editor_lane_block(movie, lane, index).element;
    if (!element) {
        editor_patch_refuse(patch,
                            "This camera is not in the script: it films where no other does");
    } else if (lane != EDITOR_CAMERA_LANE && editor_is_from_route_file(movie, lane - 1, index)) {
        editor_patch_refuse(
            patch,
            "This is not an action of the script’s own: it comes from the role’s route file");
    } else {
        editor_remove_element(patch, element);
        if (lmb_xml_is(element->parent, "repeat")) {
            patch->remark = g_strdup("It is gone from every round of its repeat");
        }
    }
}

double editor_ruler_x(editor_ruler ruler, double seconds) {
    return ruler.left + (ruler.right - ruler.left) * seconds / ruler.seconds;
}

double editor_ruler_seconds(editor_ruler ruler, double x) {
    return ruler.seconds * fmin(fmax((x - ruler.left) / (ruler.right - ruler.left), 0), 1);
}

double editor_ruler_step(editor_ruler ruler, double pixels) {
    static const double steps[] = {0.1, 0.2, 0.5, 1,   2,   5,    10,  15,
                                   30,  60,  120, 300, 600, 1800, 3600};
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        if (editor_ruler_x(ruler, steps[i]) - ruler.left >= pixels) {
            return steps[i];
        }
    }
    return LMB_MAX_MOVIE_SECONDS;
}

double editor_step_frames(const lmb_movie *movie, double seconds, int count) {
    const lmb_movie_info *info = lmb_movie_describe(movie);
    return fmin(fmax(round(seconds * info->frame_rate) + count, 0) / info->frame_rate,
                info->seconds);
}
