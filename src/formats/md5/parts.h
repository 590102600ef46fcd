/* What the readers of the two kinds of MD5 file share. */
#ifndef LMB_FORMATS_MD5_PARTS_H
#define LMB_FORMATS_MD5_PARTS_H

#include "formats/md5/md5.h"
#include "formats/scanner.h"

/* Both start after the file's version and command line. */
bool lmb_md5_read_mesh(lmb_reader *reader, lmb_scanner *scan);

/* Adds a clip to the source's joints, or makes the joints too if it has none. */
bool lmb_md5_read_animation(lmb_reader *reader, lmb_scanner *scan);

/* "( x y z )", as it stands in the file. */
lmb_vec3 lmb_md5_scan_triple(lmb_scanner *scan);

/* Both turn the file's Z up into Y up. A rotation is stored without its w. */
lmb_vec3 lmb_md5_position(lmb_vec3 stored);
lmb_quat lmb_md5_rotation(lmb_vec3 stored);

#endif
