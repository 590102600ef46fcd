#ifndef LMB_TESTS_SUPPORT_MAPPINGS_H
#define LMB_TESTS_SUPPORT_MAPPINGS_H

#include "limber/mapping.h"

#include <string.h>

/* The name of the first joint that has a role or is in a chain, or NULL. */
static inline const char *joint_with_role(const lmb_mapping *mapping, const char *role) {
    for (int i = 0; i < mapping->joint_count; i++) {
        if (strcmp(mapping->joints[i].role, role) == 0) {
            return mapping->joints[i].name;
        }
    }
    return NULL;
}

#endif
