#include "source/retarget/doubts.h"

#include "base/path.h"

#include <stdio.h>

/* In leg lengths, of which a person is about two tall. */
static const float NOTICEABLE_GAP = 0.04F;
static const float NOTICEABLE_SLIDE = 0.12F;

static void warn_of_neutral_pose(const lmb_source *character, const lmb_body *body, bool is_own) {
    const lmb_source *source = body->topology.source;
    const char *heading = is_own ? "[model]" : "[clips]";
    const bool is_bare_animal =
        body->animal && source->mesh_count == 0 && body->reference == body->topology.rest_pose;
    if (body->evidence == LMB_NEUTRAL_BONES) {
        lmb_source_warn(
            character, "neutral-pose-guessed",
            "%s has no neutral pose and never stands straight, so the back and the head may lean. "
            "Give it a reference_file under %s in a joint map",
            lmb_path_name(source->path), heading);
    } else if (is_bare_animal) {
        lmb_source_warn(
            character, "neutral-pose-guessed",
            "%s has no skin, so its rest pose is taken for how the animal stands. If it is not, "
            "give it a reference_file or a reference_time under %s in a joint map",
            lmb_path_name(source->path), heading);
    }
}

static void warn_of_floor(const lmb_source *character, const lmb_body *body) {
    if (body->is_floor_guessed) {
        lmb_source_warn(character, "floor-guessed",
                        "%s never stands on a floor, so that is taken to be at a height of 0. If "
                        "the figure floats, "
                        "export the clip with a moment of standing, or with its skin",
                        lmb_path_name(body->topology.source->path));
    }
}

/* As a multiple of what can be noticed. */
static float fault_of(const lmb_rig *rig, lmb_clip_quality quality) {
    return lmb_max(lmb_max(quality.sinks, quality.floats) / NOTICEABLE_GAP,
                   quality.slides / NOTICEABLE_SLIDE) /
           rig->size;
}

static void warn_of_contacts(const lmb_source *character, int first_clip,
                             const lmb_retargeter *retargeter) {
    const lmb_rig *rig = retargeter->to;
    const lmb_source_clip *worst = NULL;
    int count = 0;
    for (int i = first_clip; i < character->clip_count; i++) {
        const lmb_source_clip *clip = &character->clips[i];
        count += fault_of(rig, clip->quality) > 1;
        worst =
            !worst || fault_of(rig, clip->quality) > fault_of(rig, worst->quality) ? clip : worst;
    }
    if (count == 0) {
        return;
    }
    const lmb_clip_quality quality = worst->quality;
    const bool slides =
        quality.slides / NOTICEABLE_SLIDE > lmb_max(quality.sinks, quality.floats) / NOTICEABLE_GAP;
    const bool sinks = !slides && quality.sinks > quality.floats;
    char others[48] = "";
    if (count > 1) {
        snprintf(others, sizeof others, ", and %d more are doubtful", count - 1);
    }
    lmb_source_warn(
        character, "retarget-doubtful",
        "clip \"%.60s\" from %s %s by %.0f%% of a leg's length%s. %s", worst->name,
        lmb_path_name(retargeter->from.body->topology.source->path),
        slides  ? "lets a planted foot slide"
        : sinks ? "goes through the floor"
                : "floats",
        (double)(100 *
                 (slides  ? quality.slides
                  : sinks ? quality.sinks
                          : quality.floats) /
                 rig->size),
        others,
        sinks
            ? "It does so in its own file too, which is right for swimming or stairs"
            : "Check the roles that `limber info` lists, or give a reference pose in a joint map");
}

/* Among many joints, finding neither means that the wrong ones were looked at. */
static void warn_of_missing_head(const lmb_source *character, const lmb_body *body, bool is_own) {
    if (!lmb_has_role(&body->record.roles, LMB_ROLE_HEAD) &&
        !lmb_has_role(&body->record.roles, LMB_ROLE_CHEST) && !body->animal &&
        body->topology.source->joint_count > 2 * LMB_ROLE_THIGH) {
        lmb_source_warn(character, "retarget-doubtful",
                        "no chest and no head were found in %s, so the back will be stiff. Name "
                        "them under %s in a joint map",
                        lmb_path_name(body->topology.source->path), is_own ? "[model]" : "[clips]");
    }
}

void lmb_warn_of_doubts(const lmb_source *character, int first_clip,
                        const lmb_retargeter *retargeter) {
    for (int is_own = 0; is_own < 2; is_own++) {
        const lmb_body *body = is_own ? retargeter->to->body : retargeter->from.body;
        if (!retargeter->are_twins) {
            warn_of_neutral_pose(character, body, is_own);
            warn_of_floor(character, body);
        }
        warn_of_missing_head(character, body, is_own);
    }
    warn_of_contacts(character, first_clip, retargeter);
}
