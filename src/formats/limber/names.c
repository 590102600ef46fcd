#include "formats/limber/names.h"

#include "base/text.h"

char *lmb_uncook_name(lmb_source *source, const char *name) {
    /* Any number of records can point at one long name. */
    enum {
        LONGEST = 1024
    };
    size_t length = 0;
    while (length < LONGEST && name[length]) {
        length++;
    }
    /* Half a character would make the whole name pass for Windows-1252. */
    while (length > 0 && ((uint8_t)name[length] & 0xC0) == 0x80) {
        length--;
    }
    return lmb_decode_name(&source->arena, name, length);
}
