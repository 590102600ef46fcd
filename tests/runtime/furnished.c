#include "runtime/furnished.h"

#include "cook/cook.h"
#include "source/mannequin/mannequin.h"
#include "source/repair.h"

enum {
    WALK = 1,
    RUN,
    WAVE,
    CLIP_COUNT
};

static void add_tail(lmb_source *source) {
    static const char *const names[] = {"Tail", "Tail1", "Tail2"};
    static const lmb_spring_record springs[] = {
        {.joint = 1, .tail = 2, .frequency = 2, .damping = 0.5F, .colliders = {1}},
        {.joint = 2, .tail = 3, .frequency = 2, .damping = 0.5F, .colliders = {1}}};
    static const lmb_collider_record ball = {.joint = 4, .radius = 0.05F};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        lmb_source_joint *joint = lmb_source_add_joint(source, names[i]);
        joint->parent = i == 0 ? 0 : source->joint_count - 2;
        joint->rest.translation.z = -0.1F;
        joint->label = i + 1;
    }
    source->joints[0].label = ball.joint;
    source->springs = (lmb_spring_records){springs, &ball, LMB_COUNT_OF(springs), 1};
}

static void mark_clips(lmb_source *source) {
    static const lmb_source_event walk[] = {{"step_left", 0}, {"cry", 0.2F}, {"step_right", 0.5F}};
    static const lmb_source_event run[] = {{"step_left", 0.1F}, {"pant", 0.3F}};
    source->clips[WALK].events = walk;
    source->clips[WALK].event_count = LMB_COUNT_OF(walk);
    source->clips[RUN].events = run;
    source->clips[RUN].event_count = LMB_COUNT_OF(run);
    source->clips[WAVE].looping = LMB_LOOPING_ONCE;
}

lmb_model *make_furnished(void) {
    static const float time = 0;
    static const float weight = 0.75F;
    lmb_source source = lmb_source_make("furnished", NULL, NULL);
    assert_true(lmb_make_mannequin(&source));
    source.clip_count = CLIP_COUNT;
    add_tail(&source);
    mark_clips(&source);
    assert_true(lmb_source_add_morph(&source, "blink_L") &&
                lmb_source_add_morph(&source, "blink_R") && lmb_source_add_morph(&source, "smile"));
    assert_true(lmb_source_add_track(
        &source, &source.clips[WALK], 0,
        (lmb_curve){LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_LINEAR, 1, &time, &weight}));
    assert_true(lmb_source_repair(&source));
    lmb_model *model = lmb_cook(&source, 0);
    assert_non_null(model);
    lmb_source_release(&source);
    return model;
}

int furnish(void **state) {
    *state = make_furnished();
    return 0;
}
