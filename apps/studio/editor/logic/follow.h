/* Finds an element again, once the script has changed. */
#ifndef LMB_EDITOR_FOLLOW_H
#define LMB_EDITOR_FOLLOW_H

#include "movie/movie.h"

/* The innermost element around that byte of the script, or NULL. */
const lmb_xml_element *editor_element_at(const lmb_movie *movie, size_t offset);

/* What stands in `after` for an element of `before`. NULL if it has gone, or if that is in doubt:
 * the next edit must not fall on another. */
const lmb_xml_element *editor_follow_element(const lmb_movie *before,
                                             const lmb_xml_element *element,
                                             const lmb_movie *after);

#endif
