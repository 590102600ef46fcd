/* The grammar tells the editor and the schema of each default. The readers must use the same. */
#include "base/buffer.h"
#include "base/table.h"
#include "movie/grammar.h"
#include "movie/script.h"

#include <string.h>

#define WALKER "<role name='a'><move forward='2'/></role>"
#define HOLDING(actions) "<role><prop name='p' joint='right_hand' scale='0.1'/>" actions "</role>"

/* In each, "@" marks an element, and stands where its defaults are to be spelt out. Titles,
 * fades and the stage are left out, since their stamps are of their attributes as written. */
static const char *const SCRIPTS[] = {
    "<role @><wait/></role>",
    "<crowd @><move forward='2'/></crowd>",
    "<role><spring @ joint='left_forearm'/><move forward='2'/></role>",
    "<prop @/>",
    "<prop><key @/><key time='1' at='1 0 0'/></prop>",
    "<role><wait/><move @ forward='1'/></role>",
    "<role><move forward='1'/><turn @ by='90'/></role>",
    "<role><wait/><play @ clip='wave'/><wait/></role>",
    "<role><move forward='1'/><wait @/></role>",
    "<role><repeat @><move forward='1'/></repeat></role>",
    "<prop name='p' at='0 1 0.5' scale='0.1'/><role><take @ prop='p'/></role>",
    HOLDING("<put @ prop='p'/>"),
    HOLDING("<throw @ prop='p' to='0 0 3'/>"),
    "<role><look @ at='3 1 1'/><wait/></role>",
    "<role><gesture @ clip='wave'/><move forward='2'/></role>",
    "<role><cue @ name='go'/><wait/></role><sound file='chime' start='go'/>",
    WALKER "<sound @ file='chime'/>",
    WALKER "<camera @ orbit='a'/>",
    WALKER "<camera look='a'><key @ at='0 1 4'/><key time='1' at='2 1 4'/></camera>",
};

static const lmb_xml_element *element_around(const lmb_xml_element *element, size_t offset) {
    for (const lmb_xml_element *child = element->first_child; child;) {
        const bool is_around = child->start <= offset && offset < child->end;
        element = is_around ? child : element;
        child = is_around ? child->first_child : child->next;
    }
    return element;
}

static bool may_gain(const lmb_xml_element *element, const char *name) {
    bool may = true;
    for (int i = 0; i < element->attribute_count; i++) {
        const char *given = element->attributes[i].name;
        may &= strcmp(given, name) != 0 && !lmb_are_rivals(lmb_rule_of(element), given, name);
    }
    return may;
}

static const char *filled(const char *script, const char *attributes) {
    const char *mark = strchr(script, '@');
    return format_script("%.*s%s%s", (int)(mark - script), script, attributes, mark + 1);
}

static void spell_defaults(const char *script, lmb_buffer *attributes) {
    lmb_arena arena = {0};
    lmb_xml_fault fault;
    const char *mark = strchr(script, '@');
    const char *text =
        format_script("<movie>%.*s%s</movie>", (int)(mark - script), script, mark + 1);
    const lmb_xml_element *root = lmb_xml_parse(&arena, (lmb_text){text, strlen(text)}, &fault);
    assert_non_null(root);
    const lmb_xml_element *element =
        element_around(root, strlen("<movie>") + (size_t)(mark - script) - 1);
    const lmb_element_rule *rule = lmb_rule_of(element);
    for (int i = 0; i < rule->attribute_count; i++) {
        const lmb_attribute_rule *attribute = &rule->attributes[i];
        if (attribute->fallback && may_gain(element, attribute->name)) {
            lmb_buffer_format(attributes, "%s='%s' ", attribute->name, attribute->fallback);
        }
    }
    assert_true(attributes->size > 0);
    lmb_arena_release(&arena);
}

/* Of its length, and of its picture and sound at several moments. */
static uint64_t fingerprint(const char *body) {
    lmb_movie *movie = movie_of(body);
    const double seconds = lmb_movie_describe(movie)->seconds;
    uint64_t hash = lmb_hash(&seconds, sizeof seconds, 0);
    for (int step = 0; step < 30; step++) {
        float stereo[2];
        lmb_movie_mix(movie, step * LMB_SOUND_RATE / 10, 1, stereo);
        hash = lmb_hash(stereo, sizeof stereo, hash ^ lmb_movie_stamp(movie, seconds * step / 30));
    }
    return hash;
}

static void a_default_that_is_spelt_out_changes_nothing(void **state) {
    (void)state;
    for (int i = 0; i < LMB_COUNT_OF(SCRIPTS); i++) {
        lmb_buffer attributes = {0};
        spell_defaults(SCRIPTS[i], &attributes);
        lmb_buffer_append(&attributes, "", 1);
        const uint64_t plain = fingerprint(filled(SCRIPTS[i], ""));
        const char *spelt = filled(SCRIPTS[i], (const char *)attributes.data);
        if (fingerprint(spelt) != plain) {
            fail_msg("the defaults are others than these: %s", spelt);
        }
        lmb_buffer_release(&attributes);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_default_that_is_spelt_out_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
