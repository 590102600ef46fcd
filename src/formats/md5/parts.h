/* What the readers of the two kinds of MD5 file share. */
#ifndef LMB_FORMATS_MD5_PARTS_H
#define LMB_FORMATS_MD5_PARTS_H

#include "formats/reader.h"
#include "formats/scanner.h"

/* "( x y z )", as it stands in the file. */
lmb_vec3 lmb_md5_scan_triple(lmb_scanner *scan);

/* Both turn the file's Z up into Y up. A rotation is stored without its w. */
lmb_vec3 lmb_md5_position(lmb_vec3 stored);
lmb_quat lmb_md5_rotation(lmb_vec3 stored);

#endif
