#include "formats/assimp/parts.h"

#include "base/text.h"

const char *lmb_assimp_name(const lmb_assimp *assimp, const struct aiString *name) {
    return lmb_decode_name(&assimp->source->arena, name->data, sizeof name->data);
}

size_t lmb_assimp_name_length(const struct aiString *name) {
    return name->length < sizeof name->data ? name->length : sizeof name->data;
}

int lmb_assimp_find_node(const lmb_assimp *assimp, const struct aiString *name) {
    return lmb_table_find(&assimp->nodes_by_name, name->data, lmb_assimp_name_length(name));
}
