/* What riggers call their joints. A name is cut into words, so that "LeftUpLeg", "Bip01 L Thigh",
 * "DEF-thigh.L" and "thigh_l" need no list of rigs. */
#ifndef LMB_SOURCE_BODY_JOINT_NAMES_H
#define LMB_SOURCE_BODY_JOINT_NAMES_H

#include "limber/base.h"

enum {
    LMB_NAME_WORDS = 12,
    LMB_NAME_LETTERS = 96,
    LMB_NO_NUMBER = -1
};

typedef struct lmb_joint_name {
    char letters[LMB_NAME_LETTERS + 1]; /* the words that tell, in lower case and run together */
    uint8_t starts[LMB_NAME_WORDS];
    int word_count;
    int side;   /* 1 if it says left, -1 if right, or else 0 */
    int number; /* that follows the last word */
    bool is_deforming, is_control, is_twist;
} lmb_joint_name;

lmb_joint_name lmb_read_joint_name(const char *text);

/* In both, `list` has a space after each word. */

/* Whether the last words spell one of a list. What comes before is often the character's name. A
 * control, such as "hand_ik", ends with nothing. */
bool lmb_name_ends_with(const lmb_joint_name *name, const char *list);

bool lmb_name_has_word(const lmb_joint_name *name, const char *list);

#endif
