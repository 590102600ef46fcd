#include "formats/xml_advice.h"

#include <stdio.h>
#include <string.h>

/* The markup that is under way at a place. */
typedef enum context {
    IN_CONTENT,
    IN_COMMENT,
    IN_TAG,
    IN_VALUE
} context;

static bool has_at(lmb_text text, size_t at, const char *word) {
    return strlen(word) <= text.length - at && memcmp(text.data + at, word, strlen(word)) == 0;
}

/* Expat has accepted all that comes before, so there is nothing to check. */
static context context_at(lmb_text text, size_t offset) {
    context now = IN_CONTENT;
    char quote = 0;
    for (size_t at = 0; at < offset; at++) {
        const char letter = text.data[at];
        if (now == IN_CONTENT && letter == '<') {
            now = has_at(text, at, "<!--") ? IN_COMMENT : IN_TAG;
        } else if (now == IN_TAG && (letter == '"' || letter == '\'')) {
            now = IN_VALUE;
            quote = letter;
        } else if (now == IN_VALUE && letter == quote) {
            now = IN_TAG;
        } else if ((now == IN_TAG && letter == '>') ||
                   (now == IN_COMMENT && has_at(text, at, "-->"))) {
            now = IN_CONTENT;
        }
    }
    return now;
}

/* In a tag, so there is at least its <. */
static char letter_before(lmb_text text, size_t offset) {
    while (offset > 1 && strchr(" \t\r\n", text.data[offset - 1])) {
        offset--;
    }
    return text.data[offset - 1];
}

static const char *advise_in_tag(lmb_text text, size_t offset) {
    const char before = letter_before(text, offset);
    if (before == '=') {
        return "a value needs straight quotes around it, as in seconds=\"2\"";
    }
    if (has_at(text, offset, "<")) {
        return "the tag before this needs its > or />";
    }
    if (before == '"' || before == '\'') {
        return "attributes need a space between them, and each value a quote at both ends";
    }
    return "a tag is written <name attribute=\"value\">, or with /> if it holds nothing";
}

static const char *advise_on_token(lmb_text text, size_t offset) {
    switch (context_at(text, offset)) {
    case IN_COMMENT:
        return "a comment may not hold --, except in the --> that ends it";
    case IN_TAG:
        return advise_in_tag(text, offset);
    case IN_VALUE:
        return has_at(text, offset, "<") ? "a value before this lacks its closing quote, or else "
                                           "write < as &lt;"
                                         : "write & as &amp;";
    default:
        return "text must be in a tag, or in a comment <!-- so -->";
    }
}

static const char *advice_for(const lmb_xml_slip *slip) {
    const size_t offset = slip->offset < slip->text.length ? slip->offset : slip->text.length;
    switch (slip->code) {
    case XML_ERROR_INVALID_TOKEN:
        return advise_on_token(slip->text, offset);
    case XML_ERROR_UNCLOSED_TOKEN:
        return has_at(slip->text, offset, "<!--") ? "this comment needs its -->"
                                                  : "this tag lacks a closing quote, or its >";
    case XML_ERROR_DUPLICATE_ATTRIBUTE:
        return "the tag has it already, so take one of them out";
    case XML_ERROR_UNDEFINED_ENTITY:
        return "XML has only &amp; &lt; &gt; &quot; and &apos;, so type the character itself";
    case XML_ERROR_JUNK_AFTER_DOC_ELEMENT:
        return "this comes after the last closing tag, so move it inside";
    case XML_ERROR_MISPLACED_XML_PI:
        return "<?xml ...?> must be the very first thing in the file, or be left out";
    default:
        return NULL;
    }
}

const char *lmb_explain_xml_slip(lmb_arena *arena, const lmb_xml_slip *slip) {
    const char *rule = XML_ErrorString(slip->code);
    const char *advice = advice_for(slip);
    char text[300];
    if (slip->open_name &&
        (slip->code == XML_ERROR_TAG_MISMATCH || slip->code == XML_ERROR_NO_ELEMENTS)) {
        snprintf(text, sizeof text,
                 "%s: <%.40s> of line %d is still open; close it with </%.40s>, or end its tag "
                 "with />",
                 slip->code == XML_ERROR_NO_ELEMENTS ? "the text ends too soon" : rule,
                 slip->open_name, slip->open_line, slip->open_name);
    } else if (advice) {
        snprintf(text, sizeof text, "%s: %s",
                 slip->code == XML_ERROR_INVALID_TOKEN ? "this is not well formed" : rule, advice);
    } else {
        return rule;
    }
    return lmb_arena_string(arena, text, strlen(text));
}
