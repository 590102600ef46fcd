/* docs/movie.xsd says what the grammar says. With --print, this writes what it should hold. */
#include "base/buffer.h"
#include "movie/grammar.h"
#include "support/support.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_RULES = 64
};

static const char HEAD[] =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
    "<!-- limber's movie scripts and route files, for editors. movies.md describes them.\n"
    "     Written from src/movie/grammar.c by tests/movie/test_schema.c. -->\n"
    "<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\">\n"
    "  <xs:element name=\"movie\" type=\"movie\"/>\n"
    "  <xs:element name=\"route\" type=\"route\"/>\n";

/* Each has a name, a base and a pattern. */
static const char *const SIMPLE_TYPES[][3] = {
    {"point", "numbers", "\\S+ \\S+ \\S+"},
    {"sizes", "numbers", "\\S+( \\S+ \\S+)?"},
    {"fades", "numbers", "\\S+( \\S+)?"},
    {"points", "xs:token", "[^ ;]+( [^ ;]+){2}( ?; ?[^ ;]+( [^ ;]+){2})*"},
    {"color", "xs:string", "#[0-9a-fA-F]{6}"},
    {"size", "xs:string", "[0-9]+[xX][0-9]+"},
    {"flag", "xs:string", "true|false"},
};

static const char *value_type(lmb_value_kind kind) {
    static const char *const types[LMB_VALUE_TARGET + 1] = {
        [LMB_VALUE_NUMBER] = "xs:double",  [LMB_VALUE_COUNT] = "xs:positiveInteger",
        [LMB_VALUE_FADES] = "fades",       [LMB_VALUE_POINT] = "point",
        [LMB_VALUE_POINTS] = "points",     [LMB_VALUE_SIZES] = "sizes",
        [LMB_VALUE_PICTURE_SIZE] = "size", [LMB_VALUE_COLOR] = "color",
        [LMB_VALUE_FLAG] = "flag"};
    return types[kind] ? types[kind] : "xs:string";
}

static const char *element_type(const lmb_element_rule *rule) {
    const bool is_particles = rule->attributes == lmb_rule_for("fire", NULL)->attributes;
    return rule->parent ? "propKey" : is_particles ? "particles" : rule->name;
}

static void write_help(lmb_buffer *text, const char *indent, const char *help) {
    assert_null(strpbrk(help, "<&"));
    lmb_buffer_format(text,
                      "%s<xs:annotation><xs:documentation>%s.</xs:documentation></xs:annotation>\n",
                      indent, help);
}

static void write_attribute(lmb_buffer *text, const lmb_attribute_rule *rule) {
    lmb_buffer_format(text, "    <xs:attribute name=\"%s\"", rule->name);
    if (!rule->choices) {
        lmb_buffer_format(text, " type=\"%s\"", value_type(rule->kind));
    }
    lmb_buffer_text(text, rule->is_required ? " use=\"required\">\n" : ">\n");
    write_help(text, "      ", rule->help);
    if (rule->choices) {
        lmb_buffer_text(text, "      <xs:simpleType><xs:restriction base=\"xs:string\">\n");
        for (const char *const *choice = rule->choices; *choice; choice++) {
            lmb_buffer_format(text, "        <xs:enumeration value=\"%s\"/>\n", *choice);
        }
        lmb_buffer_text(text, "      </xs:restriction></xs:simpleType>\n");
    }
    lmb_buffer_text(text, "    </xs:attribute>\n");
}

static void write_element(lmb_buffer *text, const lmb_element_rule *rule) {
    lmb_buffer_format(text, "\n  <xs:complexType name=\"%s\">\n", element_type(rule));
    write_help(text, "    ", rule->help);
    if (rule->children[0]) {
        lmb_buffer_text(text, "    <xs:choice minOccurs=\"0\" maxOccurs=\"unbounded\">\n");
        for (const char *const *child = rule->children; *child; child++) {
            lmb_buffer_format(text, "      <xs:element name=\"%s\" type=\"%s\"/>\n", *child,
                              element_type(lmb_rule_for(*child, rule->name)));
        }
        lmb_buffer_text(text, "    </xs:choice>\n");
    }
    for (int i = 0; i < rule->attribute_count; i++) {
        write_attribute(text, &rule->attributes[i]);
    }
    lmb_buffer_text(text, "  </xs:complexType>\n");
}

/* One for each type that can be reached from the two roots. Returns how many. */
static int list_rules(const lmb_element_rule **rules) {
    int count = 2;
    rules[0] = lmb_rule_for("movie", NULL);
    rules[1] = lmb_rule_for("route", NULL);
    for (int i = 0; i < count; i++) {
        for (const char *const *child = rules[i]->children; *child; child++) {
            assert_true(count < MOST_RULES);
            rules[count] = lmb_rule_for(*child, rules[i]->name);
            int first = 0;
            while (first < count &&
                   strcmp(element_type(rules[first]), element_type(rules[count])) != 0) {
                first++;
            }
            count += first == count;
        }
    }
    return count;
}

static lmb_buffer write_schema(void) {
    lmb_buffer text = {0};
    const lmb_element_rule *rules[MOST_RULES];
    const int count = list_rules(rules);
    lmb_buffer_text(&text, HEAD);
    for (int i = 0; i < count; i++) {
        write_element(&text, rules[i]);
    }
    lmb_buffer_text(&text, "\n  <xs:simpleType name=\"numbers\"><xs:list itemType=\"xs:double\"/>"
                           "</xs:simpleType>\n");
    for (int i = 0; i < LMB_COUNT_OF(SIMPLE_TYPES); i++) {
        lmb_buffer_format(&text,
                          "  <xs:simpleType name=\"%s\">\n    <xs:restriction base=\"%s\">"
                          "<xs:pattern value=\"%s\"/></xs:restriction>\n  </xs:simpleType>\n",
                          SIMPLE_TYPES[i][0], SIMPLE_TYPES[i][1], SIMPLE_TYPES[i][2]);
    }
    lmb_buffer_text(&text, "</xs:schema>\n");
    return text;
}

static void the_schema_follows_the_grammar(void **state) {
    (void)state;
    lmb_buffer expected = write_schema();
    const lmb_bytes stored = read_whole_file(PROJECT_FOLDER "/docs/movie.xsd");
    const bool is_same =
        stored.size == expected.size && memcmp(stored.data, expected.data, stored.size) == 0;
    lmb_buffer_release(&expected);
    if (!is_same) {
        fail_msg("run build/tests/test_movie_schema --print >docs/movie.xsd");
    }
}

int main(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], "--print") == 0) {
        lmb_buffer text = write_schema();
        const bool written = fwrite(text.data, 1, text.size, stdout) == text.size;
        lmb_buffer_release(&text);
        return !written;
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_schema_follows_the_grammar)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
