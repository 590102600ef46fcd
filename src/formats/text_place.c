#include "formats/text_place.h"

lmb_text_place lmb_place_in_text(lmb_text text, size_t offset) {
    lmb_text_place place = {1, 1};
    for (size_t i = 0; i < offset && i < text.length; i++) {
        const char byte = text.data[i];
        const bool before_feed = i + 1 < text.length && text.data[i + 1] == '\n';
        if (byte == '\n' || (byte == '\r' && !before_feed)) {
            place = (lmb_text_place){place.line + 1, 1};
        } else if ((byte & 0xC0) != 0x80) {
            place.column++;
        }
    }
    return place;
}
