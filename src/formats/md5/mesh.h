/* The .md5mesh file. */
#ifndef LMB_FORMATS_MD5_MESH_H
#define LMB_FORMATS_MD5_MESH_H

#include "formats/md5/parts.h"

/* It starts after the file's version and command line. */
bool lmb_md5_read_mesh(lmb_reader *reader, lmb_scanner *scan);

#endif
