/* The text form: `Name: value, value { children }`, with comments after a semicolon. A list goes on
 * over lines for as long as there are commas. Since version 7, an array is `*count { a: list }`. */
#ifndef LMB_FORMATS_FBX_TEXT_H
#define LMB_FORMATS_FBX_TEXT_H

#include "formats/fbx/file.h"

bool lmb_fbx_parse_text(fbx_file *file);
fbx_value lmb_fbx_next_text(fbx_cursor *cursor);

#endif
