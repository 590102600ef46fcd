/* Collada 1.4 and 1.5, as XML (.dae) or in a zip archive (.zae).
 *
 * The parts, each of which uses only those before it:
 *
 *   zip          the files of an archive
 *   document     finding elements, and reporting where they are
 *   arrays       lists of numbers and names, and the accessors over them
 *   transform    a node's stack of translations, rotations, scales and matrices
 *   nodes        the scene's hierarchy, as joints
 *   materials    effects and their images
 *   primitive    one list of polygons, as triangles over welded vertices
 *   controllers  skins and morphs
 *   meshes       the geometry on each node
 *   curve        one sampler
 *   channels     what each curve drives
 *   resample     curves to tracks
 *   clips        which channels play together, and when */
#ifndef LMB_FORMATS_COLLADA_READ_H
#define LMB_FORMATS_COLLADA_READ_H

#include "formats/reader.h"

bool lmb_read_collada(lmb_reader *reader);

#endif
