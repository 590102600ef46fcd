#include "model/roles.h"

#include "base/text.h"

#define FINGER(name) name "_1", name "_2", name "_3"
#define LIMBS(side)                                                                                \
    side "thigh", side "shin", side "foot", side "toes", side "collar", side "upper_arm",          \
        side "forearm", side "hand", FINGER(side "thumb"), FINGER(side "index"),                   \
        FINGER(side "middle"), FINGER(side "ring"), FINGER(side "little")

const char *lmb_role_name(int role) {
    static const char *const names[LMB_ROLE_COUNT] = {[LMB_ROLE_HIPS] = "hips",
                                                      [LMB_ROLE_CHEST] = "chest",
                                                      [LMB_ROLE_HEAD] = "head",
                                                      LIMBS("left_"),
                                                      LIMBS("right_")};
    return names[role];
}

int lmb_find_role(const char *name) {
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        if (lmb_role_name(role) && lmb_equal_ignoring_case(name, lmb_role_name(role))) {
            return role;
        }
    }
    return -1;
}

int lmb_role_parent(const lmb_roles *roles, int role) {
    do {
        const int left = lmb_role_on_left(role);
        if (left == LMB_ROLE_THIGH) {
            role = LMB_ROLE_HIPS;
        } else if (left == LMB_ROLE_COLLAR) {
            role = LMB_ROLE_CHEST;
        } else if (left >= LMB_ROLE_FINGER && (left - LMB_ROLE_FINGER) % LMB_FINGER_ROLES == 0) {
            role -= left - LMB_ROLE_HAND;
        } else {
            role--;
        }
    } while (role >= 0 && roles->joints[role] < 0);
    return role;
}

int lmb_role_of(const lmb_roles *roles, int joint) {
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        if (roles->joints[role] == joint) {
            return role;
        }
    }
    return -1;
}
