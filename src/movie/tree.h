/* A script's text as a tree of elements that the grammar allows. */
#ifndef LMB_MOVIE_TREE_H
#define LMB_MOVIE_TREE_H

#include "movie/reading.h"

/* Checks the names, and that required attributes are there. NULL on failure. */
const lmb_xml_element *lmb_read_tree(const lmb_reading *reading, const char *root_name);

#endif
