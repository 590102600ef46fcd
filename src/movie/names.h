/* The names of roles, props and joints, and the attributes that refer to them. */
#ifndef LMB_MOVIE_NAMES_H
#define LMB_MOVIE_NAMES_H

#include "movie/parts.h"

/* The name of the role or the prop with that index, which is kept for targets; or "". */
const char *lmb_read_new_name(lmb_movie *movie, const lmb_reading *reading,
                              const lmb_xml_element *element, int index);

lmb_target lmb_read_target(const lmb_movie *movie, const lmb_reading *reading,
                           const lmb_xml_element *element, const char *name, lmb_target fallback);

/* The joint that the element's `joint` names, by its name or by its part in the body; or -1. With
 * no `usual_part`, the attribute is required. */
int lmb_read_joint_attribute(const lmb_reading *reading, const lmb_xml_element *element,
                             const lmb_role *role, const char *usual_part);

#endif
