/* The XML tree, the advice on what people mistype, and the mending of what exporters miswrite. */
#include "formats/xml.h"
#include "formats/xml_mend.h"
#include "support/support.h"

#include <string.h>

static lmb_text text_of(const char *text) {
    return (lmb_text){text, strlen(text)};
}

/* In a block of just its size, so that a read past its end shows. */
static lmb_text copy_of(lmb_arena *arena, const char *text) {
    return (lmb_text){lmb_arena_copy(arena, text, strlen(text), 1), strlen(text)};
}

static void every_part_knows_its_place(void **state) {
    /*                          0         1         2         3
     *                          01234567890123456789012345678901234567 */
    static const char text[] = "<a x = 'it\"s'\n y=\"&lt;\"><b/><c></c></a>";
    lmb_xml_fault fault;
    const lmb_xml_element *a = lmb_xml_parse(*state, text_of(text), &fault);
    assert_true(a->start == 0 && a->tag_end == 24 && a->end == 39 && a->attribute_count == 2);
    const lmb_xml_attribute *x = lmb_xml_find(a, "x");
    const lmb_xml_attribute *y = lmb_xml_find(a, "y");
    assert_true(x->start == 3 && x->value_start == 8 && x->value_end == 12);
    assert_true(y->start == 15 && y->value_start == 18 && y->value_end == 22);
    assert_string_equal(y->value, "<");
    assert_null(lmb_xml_find(a, "z"));
    const lmb_xml_element *b = lmb_xml_following(a);
    const lmb_xml_element *c = lmb_xml_following(b);
    assert_true(b->start == 24 && b->tag_end == 28 && b->end == 28 && b->parent == a);
    assert_true(c->start == 28 && c->tag_end == 31 && c->end == 35 && a->last_child == c);
    assert_true(lmb_xml_is(c, "c") && lmb_xml_count(a, "c") == 1 && !lmb_xml_following(c));
}

static void each_slip_gets_its_advice(void **state) {
    static const char *const slips[][2] = {
        {"<a x=1/>", "this is not well formed: a value needs straight quotes"},
        {"<a x= \n1/>", "a value needs straight quotes"},
        {"<a><b <c/></a>", "the tag before this needs its > or />"},
        {"<a x='1'y='2'/>", "attributes need a space between them"},
        {"<a x=\"1\"y='2'/>", "attributes need a space between them"},
        {"<a x/>", "a tag is written <name attribute"},
        {"<a x=\"it's > <\"/>", "lacks its closing quote"},
        {"<a x='\"' y='R & D'/>", "write & as &amp;"},
        {"<a><!-- <b '> -- --></a>", "a comment may not hold --"},
        {"<a><!-- ' --><b x='>'/>& </a>", "text must be in a tag"},
        {"<a/><!-- open", "unclosed token: this comment needs its -->"},
        {"<a/><!--", "this comment needs its -->"},
        {"<a/><!-", "this tag lacks a closing quote, or its >"},
        {"<a x'1'/>", "a tag is written <name attribute"},
        {"<a>x</a>", "there is text outside any tag"},
        {"<a x='1", "this tag lacks a closing quote, or its >"},
        {"<a x='1' x='2'/>", "duplicate attribute: the tag has it already"},
        {"<a x='&nbsp;'/>", "XML has only &amp;"},
        {"<a/><b/>", "after the last closing tag"},
        {" <?xml version='1.0'?><a/>", "must be the very first thing"},
        {"<a>\n<b></a>", "mismatched tag: <b> of line 2 is still open; close it with </b>"},
        {"<a>", "the text ends too soon: <a> of line 1 is still open"},
        {"", "no element found"},
        {"<a>hello</a>", "there is text outside any tag"},
        {"<!DOCTYPE a [<!ENTITY b 'c'>]><a/>", "a DOCTYPE may not declare entities"},
        {"<!DOCTYPE a SYSTEM 'a.dtd'><a/>", "or name another file"},
    };
    lmb_xml_fault fault;
    for (int i = 0; i < LMB_COUNT_OF(slips); i++) {
        assert_null(lmb_xml_parse(*state, copy_of(*state, slips[i][0]), &fault));
        assert_contains(fault.cause, slips[i][1]);
    }
    assert_null(lmb_xml_parse(*state, text_of("<a> \thello</a>"), &fault));
    assert_true(fault.offset == 5 && lmb_xml_is(fault.root, "a"));
    assert_null(lmb_xml_parse(*state, (lmb_text){"<a\0/>", 5}, &fault));
    assert_true(fault.offset == 2 && strcmp(fault.cause, "this is not text") == 0);
    assert_null(lmb_xml_parse(*state, (lmb_text){"", 1}, &fault));
    assert_string_equal(fault.cause, "this is not text");
    assert_null(lmb_xml_parse(*state, text_of("</a>"), &fault));
    assert_int_equal(fault.offset, 1);
    assert_null(lmb_xml_parse(*state, text_of(""), &fault));
    assert_int_equal(fault.offset, 0);
    assert_non_null(lmb_xml_parse(*state, text_of("<!DOCTYPE a><a> \r\n</a>"), &fault));
}

static void only_a_document_may_nest_past_16(void **state) {
#define FOUR(inner) "<a><a><a><a>" inner "</a></a></a></a>"
    lmb_text deep = text_of(FOUR(FOUR(FOUR(FOUR("<b/>")))));
    lmb_xml_fault fault;
    assert_non_null(lmb_xml_parse(*state, text_of(FOUR(FOUR(FOUR(FOUR("") FOUR(""))))), &fault));
    assert_null(lmb_xml_parse(*state, deep, &fault));
    assert_contains(fault.cause, "nested past the limit of 16");
    assert_non_null(lmb_xml_parse_document(*state, &deep, &fault));
}

static void an_exporters_slips_are_mended_on_the_same_lines(void **state) {
    lmb_text text = text_of(" <?xml version='1.0'?><a x='1<2 & \"3\"' y=\"'>\"><!-- -- \r\n-->"
                            "&#65;&#x42;&#;&lt;&gt;&amp;&quot;&apos;\1<![CDATA[&<]]></a>junk&#");
    lmb_xml_fault fault;
    const lmb_xml_element *a = lmb_xml_parse_document(*state, &text, &fault);
    assert_non_null(a);
    assert_string_equal(lmb_xml_find(a, "x")->value, "1<2 & \"3\"");
    assert_string_equal(lmb_xml_find(a, "y")->value, "'>");
    assert_string_equal(a->text.data, "\nAB&#;<>&\"' &<");
}

static int set_up(void **state) {
    static lmb_arena arena;
    *state = &arena;
    return 0;
}

static int tear_down(void **state) {
    lmb_arena_release(*state);
    return 0;
}

static void a_sound_document_is_read_as_it_is_and_only_its_leaves_have_text(void **state) {
    static const char sound[] = "<a>1<b>2\t3</b><c/>4</a>";
    lmb_text text = text_of(sound);
    lmb_xml_fault fault;
    const lmb_xml_element *a = lmb_xml_parse_document(*state, &text, &fault);
    assert_non_null(a);
    assert_ptr_equal(text.data, sound);
    assert_true(a->text.length == 0 && a->last_child->text.length == 0);
    assert_string_equal(a->first_child->text.data, "2\t3");
}

static void a_document_gets_no_advice(void **state) {
    lmb_text text = text_of("<a><b></a>");
    lmb_xml_fault fault;
    assert_null(lmb_xml_parse_document(*state, &text, &fault));
    assert_string_equal(fault.cause, "mismatched tag");
}

/* Expat is given 16 MB at a time. */
static void a_long_text_is_read_to_its_end(void **state) {
    const size_t size = ((size_t)16 << 20) + 4;
    char *text = lmb_arena_allocate_block(*state, size + 1);
    assert_non_null(text);
    memset(text, ' ', size);
    text[0] = '<';
    text[1] = 'a';
    memcpy(text + size - 9, "><b/></a>", 10);
    lmb_xml_fault fault;
    const lmb_xml_element *a = lmb_xml_parse(*state, (lmb_text){text, size}, &fault);
    assert_non_null(a);
    assert_true(a->first_child->start == size - 8 && a->end == size);
}

static void mending_keeps_references_and_stops_at_the_end_of_the_text(void **state) {
    static const char *const cases[][2] = {
        {"&amp;", "&amp;"},         {"&amp", "&amp;amp"},
        {"&#", "&amp;#"},           {"&#7", "&#7"},
        {"&#09;&#9;", "&#09;&#9;"}, {"&#/&#:", "&amp;#/&amp;#:"},
        {"a<!-- b\n", "a\n"},       {"<!---->a", "a"},
        {"--><!-->a-->b", "-->b"},  {"<![CDATA[&", "<![CDATA[&"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_text text = copy_of(*state, cases[i][0]);
        assert_true(lmb_mend_xml(*state, &text));
        assert_int_equal(text.length, strlen(cases[i][1]));
        assert_string_equal(text.data, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_part_knows_its_place),
        cmocka_unit_test(each_slip_gets_its_advice),
        cmocka_unit_test(only_a_document_may_nest_past_16),
        cmocka_unit_test(an_exporters_slips_are_mended_on_the_same_lines),
        cmocka_unit_test(a_sound_document_is_read_as_it_is_and_only_its_leaves_have_text),
        cmocka_unit_test(a_document_gets_no_advice),
        cmocka_unit_test(a_long_text_is_read_to_its_end),
        cmocka_unit_test(mending_keeps_references_and_stops_at_the_end_of_the_text),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
