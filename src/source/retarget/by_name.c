/* Roles from what riggers call their joints. A name is cut into words, so that "LeftUpLeg",
 * "Bip01 L Thigh", "DEF-thigh.L" and "thigh_l" need no list of rigs. */
#include "source/retarget/humanoid.h"

#include "base/text.h"

#include <string.h>

enum {
    MAX_WORDS = 12,
    MAX_LETTERS = 96,
    NO_SIDE = -1,
    NO_NUMBER = -1,
    ANY_NUMBER = -2
};

typedef struct joint_name {
    char letters[MAX_LETTERS + 1]; /* the words that tell, in lower case, with nothing between */
    int starts[MAX_WORDS];
    int word_count;
    int side;   /* 0, LMB_RIGHT or NO_SIDE */
    int number; /* that follows the last word */
    bool is_deforming, is_control;
} joint_name;

/* `list` has a space after each word. */
static bool is_listed(const char *word, size_t length, const char *list) {
    for (size_t size = 0; *list; list += size + 1) {
        size = strcspn(list, " ");
        if (size == length && memcmp(list, word, length) == 0) {
            return true;
        }
    }
    return false;
}

static void add_word(joint_name *name, const char *word, size_t length) {
    /* A side that is run into the next word, as in "Lefthand". */
    const size_t side = strncmp(word, "left", 4) == 0 ? 4 : strncmp(word, "right", 5) == 0 ? 5 : 0;
    if (side || is_listed(word, length, "l r lf rt ")) {
        name->side = word[0] == 'l' ? 0 : LMB_RIGHT;
        word += side ? side : length;
        length -= side ? side : length;
    }
    name->is_deforming |= is_listed(word, length, "def ");
    name->is_control |= is_listed(word, length,
                                  "ik fk pole target ctrl control mch vis tweak twist roll socket "
                                  "attach weapon metacarpal carpal palm ");
    const size_t used = strlen(name->letters);
    if (length == 0 || is_listed(word, length, "def jnt joint bone bind bn bend base m c ") ||
        name->word_count == MAX_WORDS || used + length > MAX_LETTERS) {
        return;
    }
    name->starts[name->word_count++] = (int)used;
    name->number = NO_NUMBER;
    memcpy(name->letters + used, word, length);
}

static bool is_upper(char letter) {
    return letter >= 'A' && letter <= 'Z';
}

static bool is_lower(char letter) {
    return letter >= 'a' && letter <= 'z';
}

static bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

/* A capital starts a word after a small letter, or before one: "LHipJoint" has three. */
static size_t word_length(const char *at) {
    size_t length = 1;
    while (is_lower(at[length]) ||
           (is_upper(at[length]) && is_upper(at[length - 1]) && !is_lower(at[length + 1]))) {
        length++;
    }
    return length;
}

static joint_name read_name(const lmb_survey *survey, int joint) {
    joint_name name = {.side = NO_SIDE, .number = NO_NUMBER};
    const char *at = lmb_bare_joint_name(survey->source->joints[joint].name);
    while (*at && !survey->joints[joint].is_left_out) {
        size_t length = 1;
        if (is_digit(*at)) {
            int number = 0;
            for (length = 0; is_digit(at[length]); length++) {
                number = lmb_min_int(10 * number + at[length] - '0', 9999);
            }
            name.number = name.number == NO_NUMBER ? number : name.number;
        } else if (is_upper(*at) || is_lower(*at)) {
            char word[MAX_LETTERS + 1] = "";
            length = word_length(at);
            for (size_t i = 0; i < length && i < MAX_LETTERS; i++) {
                word[i] = lmb_lower(at[i]);
            }
            add_word(&name, word, strlen(word));
        }
        at += length;
    }
    return name;
}

/* Whether the last words spell one of a list. What comes before is often the character's name. */
static bool ends_with(const joint_name *name, const char *list) {
    for (int i = 0; i < name->word_count && !name->is_control; i++) {
        const char *ending = name->letters + name->starts[i];
        if (is_listed(ending, strlen(ending), list)) {
            return true;
        }
    }
    return false;
}

typedef struct query {
    const char *endings;
    int side, number;
    int ancestor; /* or -1 for anywhere */
} query;

/* Of the joints with no role that fit: one that moves skin, or else says that it would, or else the
 * topmost. */
static int find(const lmb_survey *survey, const lmb_humanoid *humanoid, query wanted) {
    int best = -1;
    int best_score = -1;
    const int end =
        wanted.ancestor < 0 ? survey->source->joint_count : survey->joints[wanted.ancestor].end;
    for (int joint = lmb_max_int(wanted.ancestor + 1, 0); joint < end; joint++) {
        const joint_name name = read_name(survey, joint);
        const int score = 2 * (survey->joints[joint].skin_weight > 0) + name.is_deforming;
        if (score > best_score && name.side == wanted.side && ends_with(&name, wanted.endings) &&
            (wanted.number == ANY_NUMBER || name.number == wanted.number) &&
            lmb_role_of(humanoid, joint) < 0) {
            best = joint;
            best_score = score;
        }
    }
    return best;
}

void lmb_find_limbs_by_name(const lmb_survey *survey, int named_left, lmb_humanoid *humanoid) {
    /* The sure names go first. "Leg", "arm" and "shoulder" then mean whatever is still missing. */
    static const struct {
        int role;
        const char *endings;
    } rules[] = {
        {LMB_ROLE_THIGH, "thigh upleg upperleg legupper femur "},
        {LMB_ROLE_SHIN, "shin calf lowerleg lowleg leglower tibia "},
        {LMB_ROLE_SHIN, "knee "},
        {LMB_ROLE_SHIN, "leg "},
        {LMB_ROLE_THIGH, "leg "},
        {LMB_ROLE_THIGH, "hip "},
        {LMB_ROLE_FOOT, "foot ankle "},
        {LMB_ROLE_TOES, "ball toebase "},
        {LMB_ROLE_FOREARM, "forearm lowerarm lowarm armlower radius "},
        {LMB_ROLE_FOREARM, "elbow "},
        {LMB_ROLE_UPPER_ARM, "upperarm uparm armupper humerus bicep "},
        {LMB_ROLE_UPPER_ARM, "arm "},
        {LMB_ROLE_UPPER_ARM, "shoulder shldr "},
        {LMB_ROLE_COLLAR, "clavicle collar collarbone "},
        {LMB_ROLE_COLLAR, "shoulder "},
        {LMB_ROLE_HAND, "hand wrist "},
    };
    for (int side = 0; side <= LMB_RIGHT; side += LMB_RIGHT) {
        const int called = side == named_left ? 0 : LMB_RIGHT;
        for (int i = 0; i < LMB_COUNT_OF(rules); i++) {
            if (humanoid->joints[rules[i].role + side] == LMB_UNDECIDED) {
                const query wanted = {rules[i].endings, called, ANY_NUMBER, -1};
                lmb_offer_role(humanoid, rules[i].role + side, find(survey, humanoid, wanted));
            }
        }
        const int foot = humanoid->joints[LMB_ROLE_FOOT + side];
        if (foot >= 0) {
            lmb_offer_role(humanoid, LMB_ROLE_TOES + side,
                           find(survey, humanoid, (query){"toe toes ", called, ANY_NUMBER, foot}));
        }
    }
}

/* Rigify numbers the whole trunk: "spine" is the hips, and "spine.006" the head. Its limbs often
 * hang from other joints than these, so the hierarchy would not tell. */
static void find_rigify_trunk(const lmb_survey *survey, lmb_humanoid *humanoid) {
    const int head = find(survey, humanoid, (query){"spine ", NO_SIDE, 6, -1});
    if (head >= 0 && strstr(survey->source->joints[head].name, "006")) {
        lmb_offer_role(humanoid, LMB_ROLE_HEAD, head);
        lmb_offer_role(humanoid, LMB_ROLE_CHEST,
                       find(survey, humanoid, (query){"spine ", NO_SIDE, 3, -1}));
        lmb_offer_role(humanoid, LMB_ROLE_HIPS,
                       find(survey, humanoid, (query){"spine ", NO_SIDE, NO_NUMBER, -1}));
    }
}

/* `joint` or the nearest above it whose name does, or does not, end as in a list; or -1. */
static int climb(const lmb_survey *survey, int joint, const char *endings, bool until_listed) {
    for (; joint >= 0; joint = survey->joints[joint].parent) {
        const joint_name name = read_name(survey, joint);
        if (ends_with(&name, endings) == until_listed) {
            break;
        }
    }
    return joint;
}

/* Skin that is weighted to a joint just above the legs' fork would stay behind if the hips were not
 * that joint. A root on the ground is further off than half a leg. */
static int highest_with_skin_near(const lmb_survey *survey, int fork, int thigh) {
    int highest = fork;
    for (int joint = fork; joint >= 0; joint = survey->joints[joint].parent) {
        if (survey->joints[joint].skin_weight > 0 &&
            lmb_rest_distance(survey, joint, fork) < survey->joints[thigh].reach / 2) {
            highest = joint;
        }
    }
    return highest;
}

/* 3ds Max's Biped hangs the thighs from the spine and the collarbones from the neck, so the joints
 * where the limbs part are only where the search starts. */
void lmb_find_trunk_by_name(const lmb_survey *survey, lmb_humanoid *humanoid) {
    const int *joints = humanoid->joints;
    find_rigify_trunk(survey, humanoid);
    const int arms = lmb_common_ancestor(survey, joints[LMB_ROLE_UPPER_ARM],
                                         joints[LMB_ROLE_UPPER_ARM + LMB_RIGHT]);
    const int fork = lmb_common_ancestor(survey, arms, joints[LMB_ROLE_THIGH]);
    lmb_offer_role(humanoid, LMB_ROLE_HIPS, climb(survey, fork, "hips hip pelvis ", true));
    lmb_offer_role(humanoid, LMB_ROLE_HIPS,
                   highest_with_skin_near(survey, fork, joints[LMB_ROLE_THIGH]));
    const int chest = climb(survey, arms, "neck ", false);
    if (lmb_is_below(survey, chest, joints[LMB_ROLE_HIPS])) {
        lmb_offer_role(humanoid, LMB_ROLE_CHEST, chest);
    }
    lmb_offer_role(humanoid, LMB_ROLE_HEAD,
                   find(survey, humanoid, (query){"head ", NO_SIDE, ANY_NUMBER, fork}));
}

/* From 0 for the thumb, or -1. */
static int finger_of(const joint_name *name) {
    static const char *const endings[LMB_FINGERS] = {
        "thumb thumbfinger thumbproximal ", "index indexfinger indexproximal ",
        "middle mid middlefinger middleproximal ", "ring ringfinger ringproximal ",
        "pinky pinkie little pinkyfinger littlefinger littleproximal "};
    for (int i = 0; i < LMB_FINGERS; i++) {
        if (ends_with(name, endings[i])) {
            return i;
        }
    }
    /* Biped's are "Finger0" to "Finger4". */
    const bool is_numbered = name->number >= 0 && name->number < LMB_FINGERS;
    return is_numbered && ends_with(name, "finger ") ? name->number : -1;
}

void lmb_find_fingers_by_name(const lmb_survey *survey, int hand, int fingers[LMB_FINGERS]) {
    for (int joint = hand + 1; joint < survey->joints[hand].end; joint++) {
        const joint_name name = read_name(survey, joint);
        const int finger = finger_of(&name);
        if (finger >= 0 && fingers[finger] < 0) {
            fingers[finger] = joint;
            joint = survey->joints[joint].end - 1;
        }
    }
}
