/* A role's actions from a file of their own. ModelEditor's are plain text, whatever their name:
 * on each line a turn, a distance in the model's units and a time, and then "end". */
#ifndef LMB_MOVIE_ROUTE_FILE_H
#define LMB_MOVIE_ROUTE_FILE_H

#include "movie/actions.h"

/* Adds the actions of the file that the role's `route` names: a <route>, or one of ModelEditor's.
 */
bool lmb_add_route_file(lmb_timeline *line);

#endif
