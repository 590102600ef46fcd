#include "players.h"

lmb_motion *motion_of(lmb_motion_desc desc) {
    lmb_motion *motion = lmb_motion_create(&desc, NULL);
    assert_non_null(motion);
    return motion;
}

lmb_player *player_with(const cast *all, lmb_player_desc desc) {
    lmb_player *player = lmb_player_create(all->creature, &desc, NULL);
    assert_non_null(player);
    return player;
}

lmb_player *listening(const cast *all, lmb_player_desc desc, event_log *log) {
    desc.on_event = log_event;
    desc.context = log;
    return player_with(all, desc);
}

void play(lmb_player *player, const lmb_clip *clip, lmb_play_desc desc) {
    assert_true(lmb_player_play(player, clip, &desc));
}

lmb_layer_info after(lmb_player *player, float seconds) {
    assert_true(lmb_player_update(player, seconds));
    return lmb_player_layer(player, 0);
}

void assert_hears(lmb_player *player, event_log *log, float seconds, const char *ids) {
    *log = (event_log){0};
    assert_true(lmb_player_advance(player, seconds));
    assert_string_equal(log->ids, ids);
}

float smile_of(lmb_player *player) {
    return lmb_pose_morph_weights(lmb_player_pose(player))[0];
}

float wag_of(lmb_player *player) {
    return lmb_quat_angle(lmb_pose_joint(lmb_player_pose(player), TAIL).rotation,
                          LMB_QUAT_IDENTITY);
}

lmb_movement arc_after(float seconds) {
    const float angle = seconds * LMB_PI / 4;
    return (lmb_movement){vec3(ARC_RADIUS * (1 - cosf(angle)), 0, ARC_RADIUS * sinf(angle)), angle};
}
