/* Writes the records of a text file again in the binary form. */
#include "base/limits.h"
#include "fbx/fixture.h"
#include "formats/fbx/record.h"

#include <zlib.h>

typedef struct writer {
    const fbx_form *form;
    fbx_file text;
    lmb_buffer out;
    size_t word; /* the bytes of each number in a record's header */
} writer;

static void patch(const writer *write, uint8_t *at, uint64_t value, size_t size) {
    for (size_t i = 0; i < size; i++) {
        at[write->form->is_big_endian ? size - 1 - i : i] = (uint8_t)(value >> (8 * i));
    }
}

static void put(const writer *write, lmb_buffer *out, uint64_t value, size_t size) {
    patch(write, lmb_buffer_extend(out, size), value, size);
}

static void put_number(const writer *write, lmb_buffer *out, char type, fbx_value value) {
    const union {
        double number;
        uint64_t bits;
    } wide = {value.number};
    const union {
        float number;
        uint32_t bits;
    } narrow = {(float)value.number};
    const uint64_t bits = type == 'd'   ? wide.bits
                          : type == 'f' ? narrow.bits
                                        : (uint64_t)value.integer;
    put(write, out, bits, type == 'd' || type == 'l' ? 8 : 4);
}

static char array_type(const fbx_record *record) {
    static const char *const integers[] = {"PolygonVertexIndex", "Indexes",      "UVIndex",
                                           "Materials",          "KeyAttrFlags", "KeyAttrRefCount"};
    for (int i = 0; i < LMB_COUNT_OF(integers); i++) {
        if (lmb_fbx_is_named(record, integers[i])) {
            return 'i';
        }
    }
    if (lmb_fbx_is_named(record, "KeyValueFloat") || lmb_fbx_is_named(record, "KeyAttrDataFloat")) {
        return 'f';
    }
    return lmb_fbx_is_named(record, "KeyTime") ? 'l' : 'd';
}

static void put_array(writer *write, const fbx_record *record) {
    const char type = array_type(record);
    lmb_buffer plain = {0};
    fbx_cursor values = lmb_fbx_values(&write->text, record);
    for (uint32_t i = 0; i < record->value_count; i++) {
        const fbx_value value = lmb_fbx_next(&values);
        const bool is_bits =
            value.type == FBX_INTEGER && lmb_fbx_is_named(record, "KeyAttrDataFloat");
        put_number(write, &plain, (char)(is_bits ? 'i' : type), value);
    }
    lmb_bytes stored = lmb_buffer_bytes(&plain);
    if (write->form->is_deflated) {
        uLongf size = compressBound(plain.size);
        uint8_t *packed = LMB_NEW(write->text.arena, uint8_t, size);
        assert_int_equal(compress(packed, &size, plain.data, plain.size), Z_OK);
        stored = (lmb_bytes){packed, size};
    }
    lmb_buffer_append(&write->out, &type, 1);
    put(write, &write->out, record->value_count, 4);
    put(write, &write->out, write->form->is_deflated, 4);
    put(write, &write->out, stored.size, 4);
    lmb_buffer_append(&write->out, stored.data, stored.size);
    lmb_buffer_release(&plain);
}

/* "Class::Name" becomes "Name\0\1Class". */
static void put_string(writer *write, lmb_text text) {
    size_t colons = 0;
    while (colons + 1 < text.length && memcmp(text.data + colons, "::", 2) != 0) {
        colons++;
    }
    lmb_buffer_text(&write->out, "S");
    put(write, &write->out, text.length, 4);
    if (colons + 1 < text.length) {
        lmb_buffer_append(&write->out, text.data + colons + 2, text.length - colons - 2);
        lmb_buffer_append(&write->out, "\0\1", 2);
        text.length = colons;
    }
    lmb_buffer_append(&write->out, text.data, text.length);
}

static void put_values(writer *write, const fbx_record *record) {
    fbx_cursor values = lmb_fbx_values(&write->text, record);
    for (uint32_t i = 0; i < record->value_count; i++) {
        const fbx_value value = lmb_fbx_next(&values);
        if (value.type == FBX_STRING) {
            put_string(write, value.text);
        } else if (value.type == FBX_INTEGER && value.integer >= 0 && value.integer < 128) {
            lmb_buffer_text(&write->out, "C");
            put(write, &write->out, (uint64_t)value.integer, 1);
        } else {
            const bool is_real = value.type == FBX_REAL;
            const bool is_long = value.integer != (int32_t)value.integer;
            lmb_buffer_text(&write->out, is_real ? "D" : is_long ? "L" : "I");
            put_number(write, &write->out, (char)(is_real ? 'd' : is_long ? 'l' : 'i'), value);
        }
    }
}

/* Writes all but the record's end and children, and returns the first of those. */
static const fbx_record *begin_record(writer *write, const fbx_record *record) {
    const bool is_array = record->children && lmb_fbx_is_named(record->children, "a");
    const size_t start = write->out.size;
    put(write, &write->out, 0, write->word);
    put(write, &write->out, is_array ? 1 : record->value_count, write->word);
    put(write, &write->out, 0, write->word);
    put(write, &write->out, record->name_length, 1);
    lmb_buffer_append(&write->out, record->name, record->name_length);
    const size_t values_at = write->out.size;
    (is_array ? put_array : put_values)(write, record);
    patch(write, write->out.data + start + 2 * write->word, write->out.size - values_at,
          write->word);
    return is_array ? NULL : record->children;
}

static void put_records(writer *write) {
    const fbx_record *open[LMB_MAX_NESTING + 1];
    size_t starts[LMB_MAX_NESTING + 1];
    int depth = 0;
    for (const fbx_record *record = write->text.root.children; record;) {
        open[depth] = record;
        starts[depth++] = write->out.size;
        for (record = begin_record(write, record); !record && depth > 0;) {
            depth--;
            patch(write, write->out.data + starts[depth], write->out.size, write->word);
            record = open[depth]->next;
            lmb_buffer_extend(&write->out, record ? 0 : 3 * write->word + 1);
        }
    }
}

lmb_buffer make_binary_fbx(lmb_bytes text, const fbx_form *form) {
    lmb_source source = lmb_source_make("text", NULL, NULL);
    writer write = {
        form, {.source = &source, .arena = &source.arena}, {0}, form->version >= 7500 ? 8 : 4};
    assert_true(lmb_fbx_parse(&write.text, text));
    lmb_buffer_append(&write.out, "Kaydara FBX Binary  \0\x1A", 22);
    put(&write, &write.out, form->is_big_endian, 1);
    put(&write, &write.out, (uint64_t)form->version, 4);
    put_records(&write);
    lmb_source_release(&source);
    return write.out;
}
